"""The SD, or the mean and SD, at which an ensemble has given prevalences beyond given thresholds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from burdenhouse.methods.arrays import Array, Flags, blocks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.surveys.errors import SurveyError, reject
from burdenhouse.methods.surveys.shape_search import Chosen, Found, search
from burdenhouse.methods.surveys.shape_table import (
    CV_RANGE,
    NARROWEST,
    WIDEST,
    ShapeTable,
    cv_of,
    shape_of,
    table_for,
)

Weights = Ensemble | Mapping[str, float] | None

# About that of BMI, blood pressure, glucose and haemoglobin.
TYPICAL_CV = 0.15
# No survey could tell apart two fits whose prevalences are this close.
_NEGLIGIBLE_GAP = 0.001
_BLOCK_CELLS = 1024
_MOST_LOOSENESS = 1.0


class Threshold(NamedTuple):
    """The people above or below a level. The level may be an array, as for a cut-off that varies by sex."""

    side: Literal["above", "below"]
    level: ArrayLike


@dataclass(frozen=True)
class TailFit:
    """Arrays with the broadcast shape of the inputs. None holds NaN."""

    mean: Array
    sd: Array
    #: The largest gap left between a fitted prevalence and the one given.
    misfit: Array
    #: The relative change in the SD that one percentage point of prevalence would make, at most 1.
    #: Where it is large the prevalences say little, however small the misfit.
    looseness: Array
    #: Where the CV is at an end of the range that is searched.
    at_limit: Flags


def sd_from_tails(
    mean: ArrayLike,
    thresholds: Sequence[Threshold],
    prevalences: Sequence[ArrayLike],
    weights: Weights = None,
    typical_cv: ArrayLike = TYPICAL_CV,
) -> TailFit:
    """The SD with the least squared error in the prevalences. All arrays broadcast together.

    ``prevalences`` has an entry for each threshold; ``weights`` default to the lognormal alone. A prevalence
    can rise and then fall with the SD, so two SDs may fit as well: the nearer to ``typical_cv`` is taken.
    """
    cells = _Cells(thresholds, prevalences, typical_cv, mean, unknowns=1)
    table = _table(weights)
    for block in cells.blocks():
        cells.store(block, block.mean, _best_shape(_GivenMean, table, block))
    return cells.result()


def moments_from_tails(
    thresholds: Sequence[Threshold],
    prevalences: Sequence[ArrayLike],
    weights: Weights = None,
    typical_cv: ArrayLike = TYPICAL_CV,
) -> TailFit:
    """The mean and SD that give two or more prevalences. The arguments are those of ``sd_from_tails``."""
    cells = _Cells(thresholds, prevalences, typical_cv, 1.0, unknowns=2)
    table = _table(weights)
    for block in cells.blocks():
        found = _best_shape(_FreeMean, table, block)
        cells.store(block, np.exp(_FreeMean(table, block).log_mean(found.shape[None])[0]), found)
    return cells.result()


def _table(weights: Weights) -> ShapeTable:
    if not isinstance(weights, Ensemble):
        weights = Ensemble({"lognormal": 1} if weights is None else weights)
    return table_for(weights)


class _Block(NamedTuple):
    cells: slice
    mean: Array
    typical: Array
    #: Shape (thresholds, 1, cells), to broadcast against the shapes that are tried.
    log_level: Array
    share_below: Array

    def take(self, chosen: Chosen) -> "_Block":
        return _Block(self.cells, *(each[..., chosen] for each in self[1:]))

    @property
    def informative(self) -> Flags:
        """A prevalence of 0 or 1 only bounds the distribution."""
        return (self.share_below > 0) & (self.share_below < 1)


class _GivenMean:
    def __init__(self, table: ShapeTable, block: _Block) -> None:
        self.table, self.wanted = table, block.share_below
        self.log_ratio = block.log_level - np.log(block.mean)

    def gaps(self, shape: Array) -> Array:
        return self.table.share_below(shape, self.log_ratio) - self.wanted


class _FreeMean:
    """At any shape each prevalence implies a mean. Weighting them by density squared is least squares."""

    def __init__(self, table: ShapeTable, block: _Block) -> None:
        self.table, self.log_level, self.wanted = table, block.log_level, block.share_below
        self.only_bounds = block.informative.sum(axis=0)[0] == 0
        weight = np.exp(-(special.ndtri(np.clip(self.wanted, 1e-4, 1 - 1e-4)) ** 2))
        weight *= block.informative | self.only_bounds
        self.weight = weight / weight.sum(axis=0)

    def log_mean(self, shape: Array) -> Array:
        implied = self.log_level - self.table.log_ratio(shape, self.wanted)
        log_mean = np.sum(self.weight * implied, axis=0)
        if self.only_bounds.any():
            bounds, nobody_below = implied[..., self.only_bounds], self.wanted[..., self.only_bounds] == 0
            least = np.where(nobody_below, bounds, -np.inf).max(axis=0)
            most = np.where(nobody_below, np.inf, bounds).min(axis=0)
            least, most = np.where(np.isinf(least), most, least), np.where(np.isinf(most), least, most)
            log_mean[:, self.only_bounds] = (least + most) / 2
        return log_mean

    def gaps(self, shape: Array) -> Array:
        return self.table.share_below(shape, self.log_level - self.log_mean(shape)) - self.wanted


def _best_shape(model: type[_GivenMean] | type[_FreeMean], table: ShapeTable, block: _Block) -> Found:
    largest_tail = np.minimum(block.share_below, 1 - block.share_below).max(axis=0)[0]
    negligible = np.minimum(_NEGLIGIBLE_GAP, largest_tail / 20)
    return search(lambda chosen: model(table, block.take(chosen)).gaps, block.typical, negligible)


class _Cells:
    """Checks the inputs, hands them out in blocks that fit the cache, and gathers the results."""

    def __init__(
        self,
        thresholds: Sequence[Threshold],
        prevalences: Sequence[ArrayLike],
        typical_cv: ArrayLike,
        mean: ArrayLike,
        unknowns: int,
    ) -> None:
        if len(thresholds) < unknowns or len(prevalences) != len(thresholds):
            raise SurveyError(
                f"The thresholds number {len(thresholds)} and the prevalences {len(prevalences)}.",
                "Give a prevalence for each threshold: at least one with a mean, and two without.",
            )
        self.sides = [side for side, _ in thresholds]
        for side in self.sides:
            if side not in ("above", "below"):
                raise SurveyError(f"A threshold's side is {side!r}.", "Use above or below.")
        given = [mean, typical_cv, *(level for _, level in thresholds), *prevalences]
        self.mean, self.typical_cv, *rest = np.broadcast_arrays(*(np.asarray(each) for each in given))
        self.levels, self.prevalences = rest[: len(thresholds)], rest[len(thresholds) :]
        self.unknowns = unknowns
        self._check()
        self.found = np.empty((4, self.mean.size))
        self.at_limit = np.empty(self.mean.size, np.bool_)

    def _check(self) -> None:
        positive = [("mean", self.mean), ("typical CV", self.typical_cv)]
        for name, values in positive + [("threshold", level) for level in self.levels]:
            reject(
                ~((values > 0) & (values < np.inf)), f"the {name} must be above 0 and finite.", "Correct it."
            )
        for prevalence in self.prevalences:
            reject(
                ~((prevalence >= 0) & (prevalence <= 1)),
                "a prevalence must be a number from 0 to 1.",
                "Divide percentages by 100, and leave out a threshold that has no prevalence.",
            )
        if self.unknowns == 2:
            reject(
                np.all([level == self.levels[0] for level in self.levels], axis=0),
                "one level cannot give both a mean and an SD.",
                "Give prevalences at two different levels.",
            )

    def blocks(self) -> Iterator[_Block]:
        above = np.array([side == "above" for side in self.sides])[:, None, None]
        for cells in blocks(self.mean.size, _BLOCK_CELLS):
            (mean, cv), levels, prevalences = (
                np.array([each.flat[cells] for each in arrays], dtype=np.float64)
                for arrays in ([self.mean, self.typical_cv], self.levels, self.prevalences)
            )
            below = np.where(above, 1 - prevalences[:, None], prevalences[:, None])
            yield _Block(cells, mean, shape_of(np.clip(cv, *CV_RANGE)), np.log(levels)[:, None], below)

    def store(self, block: _Block, mean: Array, found: Found) -> None:
        cv = cv_of(found.shape)
        cv_per_shape = np.exp(2 * found.shape) * (1 + cv**-2)
        looseness = np.minimum(0.01 * cv_per_shape / np.maximum(found.steepness, 1e-9), _MOST_LOOSENESS)
        looseness[block.informative.sum(axis=0)[0] < self.unknowns] = _MOST_LOOSENESS
        self.found[:, block.cells] = mean, mean * cv, found.misfit, looseness
        self.at_limit[block.cells] = (found.shape < NARROWEST + 1e-9) | (found.shape > WIDEST - 1e-9)

    def result(self) -> TailFit:
        mean, sd, misfit, looseness = (each.reshape(self.mean.shape) for each in self.found)
        return TailFit(mean, sd, misfit, looseness, self.at_limit.reshape(self.mean.shape))
