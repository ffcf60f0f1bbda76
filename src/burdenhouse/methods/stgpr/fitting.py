"""The three stages at chosen hyperparameters, and draws from the result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array, Floats, Ints
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr.errors import StGprError
from burdenhouse.methods.stgpr.inputs import Data, Grid
from burdenhouse.methods.stgpr.problem import Problem, prepare
from burdenhouse.methods.stgpr.process import Family, Prior
from burdenhouse.methods.stgpr.sampling import Drawer
from burdenhouse.methods.stgpr.settings import Settings
from burdenhouse.methods.stgpr.stage_one import SexFit, fit_stage_one, level_names, place_kinds
from burdenhouse.methods.stgpr.stage_two import smoothed_residuals
from burdenhouse.methods.stgpr.tuning import Tuning
from burdenhouse.methods.stgpr.validation import predict

_MOST_TIMES_LARGEST = 10


@dataclass(frozen=True, eq=False)
class Fit:
    """The stages are [place, sex, age, year] on the natural scale, and NaN for groups of countries.

    ``estimate`` is the posterior median. The dictionaries are by sex, on the transformed scale:
    ``coefficients`` are per unit of each covariate and per ``year``, and 0 for a covariate that is not
    used. ``non_sampling_variance`` is for each row of the data, on the natural scale.
    """

    stage_one: Array
    stage_two: Array
    estimate: Array
    coefficients: dict[str, dict[str, float]]
    standard_errors: dict[str, dict[str, float]]
    variance_components: dict[str, dict[str, float]]
    amplitude: dict[str, float]
    non_sampling_variance: Array
    _prior: Prior = field(repr=False)

    def draws(self, places: Iterable[int | str], sampler: Sampler, name: str) -> Floats:
        """[place, sex, age, year, draw] on the natural scale, for places given by position or by name."""
        problem = self._prior.problem
        wanted = np.array([_position(problem.grid, place) for place in places], dtype=np.intp)
        if sampler.draws <= 1:
            return _believable(problem, wanted, self.estimate[wanted, ..., None].astype(sampler.dtype))
        result = np.empty((len(wanted), *problem.grid.shape[1:], sampler.width), dtype=sampler.dtype)
        heads = self._prior.chain[wanted, 0]
        for head in np.unique(heads):
            slots = np.flatnonzero(heads == head)
            drawer = Drawer(Family(self._prior, int(head)), sampler, name)
            drawer.fill(wanted[slots].tolist(), [result[slot] for slot in slots])
        return _believable(problem, wanted, problem.scale.back_in_place(result))

    def predict(self, new: Data) -> Array:
        """Three rows: what new surveys should find in each row, and the lower and upper 95% bounds."""
        return predict(self._prior, Data(**{**vars(new), "survey": -1 - np.abs(new.survey)}))


def fit(
    grid: Grid,
    data: Data,
    covariates: Mapping[str, ArrayLike],
    settings: Settings,
    tuning: Tuning,
    population: ArrayLike | None = None,
) -> Fit:
    """Fit all three stages. ``tuning`` comes from ``tune`` with the same arguments."""
    problem = prepare(grid, data, covariates, settings, population)
    _check_tuning(problem, tuning)
    first = fit_stage_one(problem, tuning.members)
    residual = problem.response - first.prediction[problem.data.cells]
    second = first.prediction + smoothed_residuals(grid, problem.data, residual, tuning.smoothing)
    prior = tuning.prior(problem, first)
    if prior.amplitude.min() < 1e-6 * problem.unit and settings.amplitude is None:
        raise StGprError(
            "Stages 1 and 2 agree exactly, so the published amplitude is 0 and nothing would be uncertain.",
            "Set `uncertainty` to calibrated, or give an `amplitude`.",
        )
    third = np.zeros(grid.shape)
    for head in np.unique(prior.chain[grid.is_estimated, 0]):
        places = np.flatnonzero(prior.chain[:, 0] == head)
        third[places] = Family(prior, int(head)).means(places.tolist())

    def natural(values: Array) -> Array:
        return np.where(grid.is_estimated[:, None, None, None], problem.scale.back(values), np.nan)

    def per_unit(slopes: Array) -> dict[str, float]:
        used = zip(problem.divisors.items(), slopes.tolist(), strict=True)
        return dict.fromkeys(sorted(covariates), 0.0) | {name: slope / sd for (name, sd), slope in used}

    by_sex = dict(zip(grid.sexes, first.sexes, strict=True))
    return Fit(
        natural(first.prediction),
        natural(second),
        natural(third),
        coefficients={sex: per_unit(found.slopes) for sex, found in by_sex.items()},
        standard_errors={sex: per_unit(np.sqrt(np.diag(found.covariance))) for sex, found in by_sex.items()},
        variance_components={sex: _components(grid, found) for sex, found in by_sex.items()},
        amplitude=dict(zip(grid.sexes, prior.amplitude.tolist(), strict=True)),
        non_sampling_variance=problem.in_callers_order(prior.non_sampling_variance),
        _prior=prior,
    )


def _believable(problem: Problem, places: Ints, draws: Floats) -> Floats:
    """On the log scale, great doubt lets a few draws carry the mean far beyond anything observed."""
    if problem.scale.name == "log":
        largest = (problem.data.value + np.sqrt(np.nan_to_num(problem.data.variance))).max()
        limit = _MOST_TIMES_LARGEST * (largest + problem.scale.offset)
        is_wild = ~(draws.mean(axis=-1, dtype=float) <= limit).all(axis=(1, 2, 3))
        if is_wild.any():
            raise StGprError(
                f"The data say so little about {problem.grid.places[places[is_wild.argmax()]]} that its mean "
                f"would be over {_MOST_TIMES_LARGEST} times the largest observation.",
                "Add data, estimate fewer years or ages, drop a covariate, or use another scale.",
            )
    return draws


def _components(grid: Grid, found: SexFit) -> dict[str, float]:
    names = level_names(grid)
    present = {0, len(names) - 1, *place_kinds(grid).tolist()}
    return {name: float(found.variances[kind]) for kind, name in enumerate(names) if kind in present}


def _position(grid: Grid, place: int | str) -> int:
    known = place in grid.places if isinstance(place, str) else 0 <= place < len(grid.places)
    if not known:
        raise StGprError(f"The place {place} is not in the grid.", "Ask for one that is.")
    position = grid.places.index(place) if isinstance(place, str) else int(place)
    if not grid.is_estimated[position]:
        raise StGprError(
            f"{grid.places[position]} is a group of countries.", "Aggregate its countries' draws."
        )
    return position


def _check_tuning(problem: Problem, tuning: Tuning) -> None:
    shape = len(problem.grid.sexes), len(level_names(problem.grid))
    if tuning.settings != problem.settings.as_text() or any(
        np.shape(member.variances) != shape or set(member.covariates) - set(problem.predictors)
        for member in tuning.members
    ):
        raise StGprError("The tuning was made for other settings, places or covariates.", "Tune again.")
