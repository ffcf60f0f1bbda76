"""The functions of age that are fitted: their bounds, their scale, and the centres of their vague priors."""

from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.disease import measures
from burdenhouse.methods.disease.inputs import ModelError, Problem
from burdenhouse.methods.disease.measures import DEATHS, EXCESS, INCIDENCE, PREVALENCE, REMISSION

_VAGUE_SD = 3.0
# With the other effects added, a logit-normal of this SD is about uniform between its bounds.
_EVEN_SD = 1.0
# Of a log rate. They keep a wild trial step finite.
_LIMITS = (-40.0, 25.0)
# Guesses that only say where to start, for rates of which the data say nothing.
_SLOW_RATE, _YEARS_AT_RISK = 0.02, 30.0
_ROWS_FOR_A_SPREAD = 5


@dataclass(frozen=True, eq=False)
class Curve:
    """At x on its scale it is lower + 1 / (exp(-x) + 1 / (upper - lower)). Arrays are [step, 1, 1].

    That is a log scale where ``upper`` is infinite, and a logit where it is not.
    """

    name: str
    lower: Array
    upper: Array
    centre: Array
    level_sd: float
    is_plain: bool = False

    @property
    def is_fixed(self) -> bool:
        return bool((self.lower == self.upper).all())

    def at(self, effects: Array) -> tuple[Array, Array]:
        """Its values, and their derivatives by the effects."""
        if self.is_plain:
            return self.centre + effects, np.ones_like(effects)
        growth = np.exp(np.clip(self.centre + effects, *_LIMITS))
        with np.errstate(divide="ignore"):
            room = 1 / (1 + growth / (self.upper - self.lower))
        return self.lower + growth * room, growth * room**2


def prior_unit(problem: Problem) -> float:
    """What every prior SD is multiplied by. Mean blood pressure varies far less than a disease's rates."""
    data, scale = problem.data, problem.settings.scale
    if scale == "plain":
        errors = np.nan_to_num(data.se).max()
        return float(max(2 * data.value.std(), 0.25 * abs(data.value.mean()), errors)) or 1.0
    logs = np.log(data.value[data.value > 0])
    return (
        float(np.clip(2 * logs.std(), 0.25, 1)) if scale == "log" and len(logs) >= _ROWS_FOR_A_SPREAD else 1.0
    )


def exposure_curve(problem: Problem) -> Curve:
    scale, ones = problem.settings.scale, np.ones((len(problem.middles), 1, 1))
    level_sd = _VAGUE_SD * prior_unit(problem)
    if scale == "plain":
        centre = np.median(problem.data.value) * ones
        return Curve(measures.EXPOSURE, -np.inf * ones, np.inf * ones, centre, level_sd, is_plain=True)
    typical = typical_value(problem, measures.EXPOSURE) or 1.0
    if scale == "log":
        return Curve(measures.EXPOSURE, 0 * ones, np.inf * ones, np.log(typical) * ones, level_sd)
    return Curve(measures.EXPOSURE, 0 * ones, ones, np.log(typical / max(1 - typical, 0.01)) * ones, level_sd)


def disease_curves(problem: Problem) -> tuple[Curve, ...]:
    """Incidence, remission, excess mortality and prevalence at birth."""
    informed, curves = _determined(problem, by_bounds=False), []
    for name, guess in _guesses(problem).items():
        lower, upper = _bounds(problem, name)
        width = np.where(upper > lower, upper - lower, 1)
        is_even = np.isfinite(upper) & (name not in informed)
        centre = np.log(np.where(is_even, width, np.minimum(guess, width)))
        curves.append(Curve(name, lower, upper, centre, _EVEN_SD if is_even.all() else _VAGUE_SD))
    return tuple(curves)


def reported_measures(problem: Problem) -> list[str]:
    """Those that the data and the settings determine. The others would be the vague priors' invention."""
    found = _determined(problem, by_bounds=True)
    if PREVALENCE not in found:
        known = ", ".join(measure for measure in measures.REPORTED if measure in found)
        raise ModelError(
            f"prevalence does not follow from {known} alone. Add observations of it. Or give incidence,"
            " remission and mortality, as observations or as settings such as `remission: 0`."
        )
    return [measure for measure in measures.REPORTED if measure in found]


def typical_value(problem: Problem, *names: str) -> float | None:
    """The median of the measures' values above 0. If all are 0, half a case among all who were observed."""
    data = problem.data.take(np.isin(problem.data.measure, names))
    if (data.value > 0).any() or not len(data.value):
        return float(np.median(data.value[data.value > 0])) if len(data.value) else None
    observed = np.nansum(np.where(np.isnan(data.size), 1 / data.se, data.size))
    if not observed > 0:
        rows = np.flatnonzero(np.isin(problem.data.measure, names))
        raise ModelError(f"every {names[0]} is 0, with no `sample_size`, `se` or interval. Give one.", rows)
    return float(0.5 / observed)


def _determined(problem: Problem, *, by_bounds: bool) -> set[str]:
    known = set(problem.data.measure.tolist())
    for name in measures.RATES:
        lower, upper = _bounds(problem, name)
        if np.isfinite(upper).all() if by_bounds else (lower == upper).all():
            known.add(name)
    # If nobody dies of it, its deaths say nothing of its prevalence.
    return measures.determined(known - ({DEATHS} if (_bounds(problem, EXCESS)[1] == 0).all() else set()))


def _bounds(problem: Problem, name: str) -> tuple[Array, Array]:
    middles = problem.middles[:, None, None]
    lower, upper = np.zeros_like(middles), np.full_like(middles, 0 if name == measures.AT_BIRTH else np.inf)
    for start, end, least, most in problem.settings.bounds.get(name, ()):
        inside = (start < middles) & (middles < end)
        lower[inside], upper[inside] = least, np.inf if most is None else most
    if name == measures.AT_BIRTH:
        return lower, upper
    is_possible = problem.is_possible.any(axis=2, keepdims=True)
    return np.where(is_possible, lower, 0), np.where(is_possible, upper, 0)


def _guesses(problem: Problem) -> dict[str, float]:
    def typical(*names: str) -> float | None:
        _, upper = _bounds(problem, names[0])
        is_set = names[0] in measures.RATES and np.isfinite(upper).all()
        return typical_value(problem, *names) or (float(upper.max()) if is_set else None)

    prevalence, deaths = typical(PREVALENCE), typical(DEATHS)
    incidence, remission = typical(INCIDENCE, measures.SUSCEPTIBLE_INCIDENCE), typical(REMISSION)
    excess = deaths / prevalence if deaths and prevalence else typical(EXCESS)
    excess = _SLOW_RATE if excess is None else excess
    if remission is None:
        turnover = incidence / prevalence if incidence and prevalence else 0
        remission = turnover if turnover > 1 else _SLOW_RATE
    prevalence = prevalence or (deaths / excess if deaths and excess else _SLOW_RATE)
    incidence = incidence or prevalence * (remission + excess + 1 / _YEARS_AT_RISK)
    guesses = {INCIDENCE: incidence, REMISSION: remission, EXCESS: excess, measures.AT_BIRTH: prevalence}
    return {name: guess or _SLOW_RATE for name, guess in guesses.items()}
