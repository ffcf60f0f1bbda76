"""Age-sex splitting: a value reported for a wide group becomes one value for each band and sex inside it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from burdenhouse.methods.arrays import Array, Ints, blocks, square_root
from burdenhouse.methods.bands import OLDEST
from burdenhouse.methods.surveys import scales
from burdenhouse.methods.surveys.errors import SurveyError
from burdenhouse.methods.surveys.observations import BOTH, Observations, Scale
from burdenhouse.methods.surveys.pattern import Pattern, fit_pattern
from burdenhouse.methods.surveys.slices import Grid, Population, Ranges, Slices, cut

_BLOCK_PIECES = 4096


@dataclass(frozen=True)
class Pieces:
    """One entry for each piece, by row, sex and age. Variances are in the units of the value, squared.

    A piece that holds no people is left out. The ``band_`` fields describe the whole of the piece's band,
    and repeat the piece's own where it fills its band or lies outside the bands.
    """

    row: Ints
    #: -1 outside the bands.
    band: Ints
    #: 0 male, 1 female, 2 both. In a model for both sexes together a row for one sex keeps its sex,
    #: and its ``band_value`` is for both.
    sex: Ints
    age_start: Array
    age_end: Array
    #: The piece's share of its row's people.
    share: Array
    value: Array
    #: NaN where the row's variance is.
    sampling_variance: Array
    pattern_variance: Array
    #: The piece's share of its band's people.
    band_coverage: Array
    band_value: Array
    band_sampling_variance: Array
    band_pattern_variance: Array
    #: Shape (bands, sexes), on the scale: the pattern in the middle of each band less its mean, and its SD.
    pattern: Array
    pattern_sd: Array
    #: On the scale: the SD of one survey's band and sex about the pattern, beyond sampling error.
    scatter: float
    #: Shape (sexes, bands, scores), on the scale. One pattern splits every survey, so its error does not
    #: average out. Times independent normal scores, this is that error in the mean of a band's pieces.
    shared_error: Array

    @property
    def variance(self) -> Array:
        return self.sampling_variance + self.pattern_variance

    @property
    def band_variance(self) -> Array:
        return self.band_sampling_variance + self.band_pattern_variance


def split(
    observations: Observations,
    bands: tuple[ArrayLike, ArrayLike],
    sexes: int,
    population: Population,
    scale: Scale,
    typical_spread: float | None = None,
) -> Pieces:
    """Fit the series' age-sex pattern, and cut each row into pieces whose mean is the reported value.

    ``bands`` is (starts, ends). ``population`` is asked for thin slices of age, up to 125, and for sex 2
    only if the model and all rows are for both sexes. ``typical_spread`` is the SD of the pattern across
    ages, on the scale, to expect before seeing data; it matters only where the data say little.
    """
    edges = _checked_edges(bands, sexes)
    observations.check_scale(scale)
    if not len(observations):
        raise SurveyError("There are no rows to split.", "Give at least one.")
    order = observations.standard_order()
    rows = observations.take(order)
    spread = _default_spread(rows, scale) if typical_spread is None else typical_spread
    if not 0 < spread < np.inf:
        raise SurveyError(f"The typical spread is {spread}.", "Give a number above 0.")

    grid = Grid.around(edges, by_sex=sexes == 2 or bool((rows.sex != BOTH).any()))
    pieces, slices = _inhabited_pieces(rows, order, edges, sexes, grid, population)
    row, people = pieces.owner, slices.total(slices.people)
    share = people / np.bincount(row, people)[row]
    row_slices = Slices(row[slices.owner], slices.age, slices.people, slices.basis)
    pattern = fit_pattern(
        rows, row_slices, np.bincount(row, share**2).astype(np.float64), grid, scale, spread
    )

    shifted = _ShiftedPattern(rows, row_slices, pattern, scale)
    own = shifted.over(slices, row)
    # The row's mean is fixed, so a piece's scatter counts only against that of the row as a whole.
    influence = share * own.slope / np.bincount(row, share * own.slope)[row]
    scatters = np.maximum(1 - 2 * influence + np.bincount(row, influence**2)[row], 0)
    alone = np.bincount(row)[row] == 1
    value = np.where(alone, rows.value[row], own.value)
    pattern_variance = np.where(alone, 0, own.variance(pattern.scatter**2 * scatters))

    band = np.searchsorted(edges, pieces.start, side="right") - 1
    band[band == edges.size - 1] = -1
    whole = Ranges(
        row, pieces.sex if sexes == 2 else np.full_like(row, BOTH), edges[:-1][band], edges[1:][band]
    )
    differs = (whole.start != pieces.start) | (whole.end != pieces.end) | (whole.sex != pieces.sex)
    partial = np.flatnonzero(differs & (band >= 0))
    coverage, band_value, band_pattern_variance = np.ones_like(value), value.copy(), pattern_variance.copy()
    if partial.size:
        band_slices = Slices.of(whole.take(partial), order[row[partial]], grid, population)
        band_people = band_slices.total(band_slices.people)
        _reject_empty(band_people == 0, order[row[partial]])
        coverage[partial] = np.minimum(people[partial] / band_people, 1)
        filled = shifted.over(band_slices, row[partial])
        band_value[partial] = filled.value
        unseen = 1 - coverage[partial]
        band_pattern_variance[partial] = filled.variance(pattern.scatter**2 * (scatters[partial] + unseen))

    def sampling_variance(of: Array) -> Array:
        reported = scales.person_variance(scale, rows.value)[row]
        ratio = np.divide(
            scales.person_variance(scale, of), reported, out=np.ones_like(of), where=reported > 0
        )
        return rows.variance[row] * ratio / share

    back = np.argsort(order[row], kind="stable")
    by_band, by_band_sd = _by_band(pattern, grid, edges, sexes)
    return Pieces(
        row=order[row][back],
        band=band[back],
        sex=pieces.sex[back],
        age_start=pieces.start[back],
        age_end=pieces.end[back],
        share=share[back],
        value=value[back],
        sampling_variance=sampling_variance(value)[back],
        pattern_variance=pattern_variance[back],
        band_coverage=coverage[back],
        band_value=band_value[back],
        band_sampling_variance=sampling_variance(band_value)[back],
        band_pattern_variance=band_pattern_variance[back],
        pattern=by_band,
        pattern_sd=by_band_sd,
        scatter=pattern.scatter,
        shared_error=shifted.shared_error(slices, row, band, pieces.sex % sexes, (sexes, edges.size - 1)),
    )


def _checked_edges(bands: tuple[ArrayLike, ArrayLike], sexes: int) -> Array:
    if sexes not in (1, 2):
        raise SurveyError(f"A model cannot have {sexes} sexes.", "Use 2, or 1 for both together.")
    starts, ends = (np.asarray(side, dtype=np.float64) for side in bands)
    if starts.ndim == 1 and starts.size and starts.shape == ends.shape:
        edges = np.append(starts, ends[-1])
        if (edges[1:] == ends).all() and (starts < ends).all() and edges[0] >= 0 and edges[-1] <= OLDEST:
            return edges
    raise SurveyError(
        f"The model's age bands must rise from 0 or more to at most {OLDEST:g}, without gaps or overlaps.",
        "Start each band where the one before it ends.",
    )


def _default_spread(rows: Observations, scale: Scale) -> float:
    if scale != "plain":
        return 0.2 if scale == "log" else 0.8
    return max(float(rows.value.std()), 0.2 * float(np.abs(rows.value).mean())) or 1.0


def _reject_empty(empty: ArrayLike, rows: Ints) -> None:
    if np.any(empty):
        raise SurveyError(
            "the population holds nobody of these ages and this sex, so the row cannot be split.",
            "Give the population of this place and year, or remove the row.",
            np.unique(rows[np.flatnonzero(empty)]),
        )


def _inhabited_pieces(
    rows: Observations, order: Ints, edges: Array, sexes: int, grid: Grid, population: Population
) -> tuple[Ranges, Slices]:
    pieces = cut(rows.sex, rows.age_start, rows.age_end, edges, by_sex=sexes == 2)
    slices = Slices.of(pieces, order[pieces.owner], grid, population)
    row = pieces.owner[slices.owner]
    empty = np.bincount(row, slices.people) == 0
    _reject_empty(empty & (np.bincount(pieces.owner) > 1), order)
    # A row that needs no cutting needs no population either.
    slices = Slices(slices.owner, slices.age, np.where(empty[row], 1.0, slices.people), slices.basis)
    return pieces.take(slices.total(slices.people) > 0), slices.take(slices.people > 0, slices.owner)


class _Means(NamedTuple):
    value: Array
    slope: Array
    #: On the scale: the variance of the pattern here less the pattern over the whole row.
    contrast_variance: Array
    at_limit: Array

    def variance(self, scatter_variance: Array) -> Array:
        return self.slope**2 * (self.contrast_variance + scatter_variance) * (1 - self.at_limit)


class _ShiftedPattern:
    """The pattern, moved along the scale until it gives each row's reported value."""

    def __init__(self, rows: Observations, slices: Slices, pattern: Pattern, scale: Scale) -> None:
        self.reported, self.pattern, self.scale = rows.value, pattern, scale
        self.at_limit = scales.at_limit(scale, rows.value)
        at_slices, share = slices.basis @ pattern.mean, slices.shares(slices.people)
        target = np.where(self.at_limit, 0.5, rows.value)
        self.shift = scales.matching_shift(scale, target, slices.owner, share, at_slices)
        self.row_basis = slices.mean_basis(share * scales.slope(scale, self.shift[slices.owner] + at_slices))

    def over(self, slices: Slices, row: Ints) -> _Means:
        """Means for the slices' owners, each under the shift of its row."""
        scaled = self.shift[row][slices.owner] + slices.basis @ self.pattern.mean
        value, slope = slices.mean(scales.to_natural(self.scale, scaled)), scales.slope(self.scale, scaled)
        return _Means(
            np.where(self.at_limit[row], self.reported[row], value),
            slices.mean(slope),
            self._contrast_variance(slices.mean_basis(slices.people * slope), row),
            self.at_limit[row].astype(np.float64),
        )

    def shared_error(self, slices: Slices, row: Ints, band: Ints, sex: Ints, shape: tuple[int, int]) -> Array:
        """A band without pieces takes the nearest's, from which a model would extend its values."""
        slope = scales.slope(self.scale, self.shift[row][slices.owner] + slices.basis @ self.pattern.mean)
        contrast = slices.mean_basis(slices.people * slope) - self.row_basis[row]
        used = np.flatnonzero(band >= 0)
        cell = np.ravel_multi_index((sex[used], band[used]), shape)
        counts = np.bincount(cell, minlength=shape[0] * shape[1])
        averaging = sparse.csr_array((1 / counts[cell], (cell, used)), shape=(counts.size, row.size))
        error = (averaging @ contrast @ square_root(self.pattern.covariance)).reshape(*shape, -1)
        for of_sex, seen in zip(error, map(np.flatnonzero, counts.reshape(shape)), strict=True):
            if seen.size:
                of_sex[:] = of_sex[seen[np.abs(seen[:, None] - np.arange(shape[1])).argmin(axis=0)]]
        return error

    def _contrast_variance(self, basis: sparse.csr_array, row: Ints) -> Array:
        variance = np.empty(row.size)
        for block in blocks(row.size, _BLOCK_PIECES):
            contrast = basis[block].toarray() - self.row_basis[row[block]].toarray()
            variance[block] = np.einsum("ij,ij->i", contrast @ self.pattern.covariance, contrast)
        return np.maximum(variance, 0)


def _by_band(pattern: Pattern, grid: Grid, edges: Array, sexes: int) -> tuple[Array, Array]:
    middle = (edges[:-1] + np.where(edges[1:] < OLDEST, edges[1:], edges[:-1] + 10)) / 2
    each_sex = [grid.basis(np.full(middle.size, sex), middle).toarray() for sex in range(1 + grid.by_sex)]
    basis = np.stack(each_sex, axis=1)
    if sexes == 1:
        basis = basis.mean(axis=1, keepdims=True)
    basis -= basis.mean(axis=(0, 1))
    variance = np.sum(basis @ pattern.covariance * basis, axis=-1)
    return basis @ pattern.mean, np.sqrt(np.maximum(variance, 0))
