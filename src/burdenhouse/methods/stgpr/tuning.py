"""Choosing the hyperparameters: the costly step, whose result can be kept as JSON."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.stgpr.calibrated import CalibratedPrior
from burdenhouse.methods.stgpr.ensemble import choose_members
from burdenhouse.methods.stgpr.inputs import Data, Grid
from burdenhouse.methods.stgpr.learning import Posterior
from burdenhouse.methods.stgpr.likelihood import Likelihood
from burdenhouse.methods.stgpr.problem import Problem, first_seen, lottery, prepare
from burdenhouse.methods.stgpr.process import Prior
from burdenhouse.methods.stgpr.published import PublishedPrior
from burdenhouse.methods.stgpr.settings import Settings
from burdenhouse.methods.stgpr.spreads import Spreads, weak_priors
from burdenhouse.methods.stgpr.stage_one import Member, StageOne, fit_stage_one
from burdenhouse.methods.stgpr.stage_two import Smoothing
from burdenhouse.methods.stgpr.validation import Fold, Validation, make_folds, predict, validate

_CANDIDATES = {
    "zeta": (0.001, 0.01, 0.03, 0.1, 0.3, 1.0),
    "time_decay": (0.0, 0.03, 0.1, 0.2, 0.5, 1.0),
    "age_decay": (0.0, 0.25, 0.5, 1.0, 2.0, 4.0),
    "length_scale": (5.0, 10.0, 20.0, 40.0),
}
_START = {"zeta": 0.1, "time_decay": 0.1, "age_decay": 1.0, "length_scale": 20.0}
# The published method is tuned on the held-out rows of as many places as hold this many.
_MOST_TUNING_ROWS = 4000
# In log density. A few countries would otherwise choose extreme smoothing by chance.
_LEAST_GAIN = 1.0
_PER_ROW = ("prediction", "lower", "upper")


@dataclass(frozen=True, eq=False)
class Tuning:
    """``spreads`` is None under the published method, and ``validation`` with under three surveys.

    ``settings`` records what it was made for.
    """

    zeta: float
    time_decay: float
    age_decay: float
    length_scale: float
    members: tuple[Member, ...]
    spreads: Spreads | None
    validation: Validation | None
    settings: str

    @property
    def smoothing(self) -> Smoothing:
        return Smoothing(self.zeta, self.time_decay, self.age_decay)

    def prior(self, problem: Problem, stage_one: StageOne) -> Prior:
        if self.spreads is None:
            return PublishedPrior(problem, stage_one, self.smoothing, self.length_scale)
        return CalibratedPrior(problem, stage_one, self.smoothing, self.spreads)

    def to_json(self) -> dict[str, Any]:
        """Plain values for ``json.dumps``. Validation rows keep the order of the data that were tuned."""
        plain = asdict(self)
        for name in _PER_ROW if self.validation else ():
            values = plain["validation"][name].tolist()
            plain["validation"][name] = [None if np.isnan(value) else value for value in values]
        return plain

    @classmethod
    def from_json(cls, plain: Mapping[str, Any]) -> "Tuning":
        members = tuple(
            Member(tuple(member["covariates"]), member["weight"], tuple(map(tuple, member["variances"])))
            for member in plain["members"]
        )
        spreads, validation = plain["spreads"] and Spreads(**plain["spreads"]), plain["validation"]
        if validation:
            columns = {name: np.array(validation[name], dtype=float) for name in _PER_ROW}
            validation = Validation(**(validation | columns))
        return cls(**{**plain, "members": members, "spreads": spreads, "validation": validation})


def tune(
    grid: Grid,
    data: Data,
    covariates: Mapping[str, ArrayLike],
    settings: Settings,
    population: ArrayLike | None = None,
) -> Tuning:
    """Choose what ``settings`` leaves open, and validate the result on held-out surveys."""
    problem = prepare(grid, data, covariates, settings, population)
    members = choose_members(problem)
    folds = make_folds(problem, members)
    given = {name: float(value) for name in _START if (value := getattr(settings, name)) is not None}
    start = Tuning(
        **(_START | given), members=members, spreads=None, validation=None, settings=settings.as_text()
    )
    open_names = [name for name in _START if name not in given]
    if settings.uncertainty == "published":
        tuning = _tune_published(problem, folds, start, open_names)
    else:
        tuning = _tune_calibrated(problem, start, [name for name in open_names if name != "length_scale"])
    return replace(tuning, validation=validate(problem, folds, tuning.prior))


def _tune_calibrated(problem: Problem, start: Tuning, names: list[str]) -> Tuning:
    likelihood = Likelihood(problem, fit_stage_one(problem, start.members))
    given = {name: getattr(problem.settings, name) for name in ("length_scale", "amplitude")}
    fixed = {name: float(value) for name, value in given.items() if value is not None}
    priors = weak_priors(problem.unit, has_variances=bool(problem.response_variance.any()))
    posterior = Posterior(likelihood, start.smoothing, priors, fixed)
    mode = posterior.mode()
    at_mode = posterior.spreads(mode)
    best = _descend(start, names, lambda tuning: likelihood.score(tuning.smoothing, at_mode), _LEAST_GAIN)
    if best.smoothing != start.smoothing:
        posterior = Posterior(likelihood, best.smoothing, priors, fixed)
        mode = posterior.mode(mode)
    spreads = posterior.expected(mode)
    return replace(best, spreads=spreads, length_scale=spreads.length_scale)


def _tune_published(problem: Problem, folds: list[Fold], start: Tuning, names: list[str]) -> Tuning:
    place = first_seen(problem.data.place)
    order = np.argsort(lottery(place.max() + 1))
    counts = np.bincount(place)[order]
    scored = np.isin(place, order[np.cumsum(counts) - counts < _MOST_TUNING_ROWS])

    def squared_error(tuning: Tuning) -> float:
        total = 0.0
        for fold in folds:
            held = problem.data.take(fold.held_out & scored)
            total += np.sum((predict(tuning.prior(fold.training, fold.stage_one), held)[0] - held.value) ** 2)
        return total

    return _descend(start, names, squared_error)


def _descend(
    start: Tuning, names: list[str], loss: Callable[[Tuning], float], least_gain: float = 0.0
) -> Tuning:
    """Step to a neighbouring candidate of one hyperparameter at a time, for as long as that helps."""

    def at(point: tuple[int, ...]) -> Tuning:
        values: dict[str, Any] = {name: _CANDIDATES[name][n] for name, n in zip(names, point, strict=True)}
        return replace(start, **values)

    loss_at = cache(lambda point: loss(at(point)))
    best, before = tuple(_CANDIDATES[name].index(_START[name]) for name in names), None
    while best != before:
        before = best
        for axis, name in enumerate(names):
            for position in (best[axis] - 1, best[axis] + 1):
                if 0 <= position < len(_CANDIDATES[name]):
                    trial = (*best[:axis], position, *best[axis + 1 :])
                    # A gain within rounding must not decide anything.
                    if loss_at(trial) < loss_at(best) - least_gain - 1e-8 * abs(loss_at(best)):
                        best = trial
    return at(best)
