"""Finding the posterior's mode by Gauss-Newton steps, and learning the priors' SDs on the way.

Each SD is moved to (sum of squared effects / their effective number) ^ 0.5, whose fixed point is where the
linearised model's marginal likelihood is greatest (MacKay, 1992). Its starting value counts as one effect
more, so that thin data leave it there.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Array, Ints, depths
from burdenhouse.methods.disease.cascade import Cascade, accumulated
from burdenhouse.methods.disease.curves import prior_unit, reported_measures
from burdenhouse.methods.disease.inputs import ModelError, Problem
from burdenhouse.methods.disease.likelihood import Likelihood
from burdenhouse.methods.disease.prediction import Model

_ROW_SD, _SURVEY_SD, _ROUGH_SD = 0.05, 0.1, 0.3
_PRIOR_EFFECTS = 1
_ROUGH_STEPS, _LEARNING_STEPS, _FINAL_STEPS = 12, 40, 60
_SETTLED_SD = 0.02
# The squared distance to the mode in posterior SDs, for each place with data.
_ROUGHLY_THERE, _CONVERGED, _USABLE = 3.0, 1e-3, 1.0
_LONGEST_STEP = 3.0
_HALVINGS = 14
_PINNED_SD = 1e-7
# The mean of min(Z^2, 2) for a standard normal Z.
_CLIPPED_VARIANCE = 0.742


@dataclass(frozen=True, eq=False)
class Mode:
    """The coefficients, and the SDs of their priors and of each measure's non-sampling errors."""

    shared: Array
    #: [place, column]
    own: Array
    shared_sd: Array
    #: [depth, column]
    own_sd: Array
    row_sd: Array
    survey_sd: Array
    steps: int = 0
    #: How far the last step was from the mode, in posterior SDs.
    distance: float = np.inf

    @property
    def is_converged(self) -> bool:
        return self.distance**2 < 10 * _CONVERGED

    def to_json(self) -> dict[str, Any]:
        return {name: np.asarray(value).tolist() for name, value in vars(self).items()}

    @classmethod
    def from_json(cls, plain: Mapping[str, Any]) -> "Mode":
        fields: Any = {
            name: np.array(each) if isinstance(each, list) else each for name, each in plain.items()
        }
        return cls(**fields)


class Linearised:
    """The Gaussian model that agrees with the true one around ``mode``."""

    def __init__(self, model: Model, likelihood: Likelihood, mode: Mode, *, is_rough: bool = False) -> None:
        problem = model.problem
        self.model, self.mode, self.place = model, mode, problem.cells.place[problem.data.cell]
        self.depth = depths(problem.parent)
        self.coefficients = accumulated(problem.parent, mode.shared, mode.own)
        self.fitted, self.jacobian = model.observed(self.coefficients)
        noise = (mode.row_sd, mode.survey_sd)
        if is_rough:
            noise = (np.full_like(mode.row_sd, _ROUGH_SD * prior_unit(problem)), mode.survey_sd)
        self.weighing = likelihood.weighing(self.fitted, *noise, is_rough=is_rough)
        self.residuals, self.slope = self.weighing.residuals(self.fitted)
        self.jacobian *= self.slope[:, None]
        response = self.weighing.whitened(self.residuals + self._moved(self.coefficients))
        design = self.weighing.whitened(self.jacobian)
        self.cascade = Cascade(
            problem.parent, self.place, design, response, mode.shared_sd, mode.own_sd[self.depth]
        )
        self._step = self.cascade.shared - mode.shared, self.cascade.own - mode.own
        self._change = accumulated(problem.parent, *self._step)

    def _moved(self, coefficients: Array) -> Array:
        return np.einsum("rc,rc->r", self.jacobian, coefficients[self.place])

    def _misfit(self, residuals: Array, shared: Array, own: Array) -> float:
        parts = (
            self.weighing.whitened(residuals),
            shared / self.mode.shared_sd,
            own / self.mode.own_sd[self.depth],
        )
        return float(sum((part**2).sum() for part in parts))

    def stepped(self) -> Mode:
        """Towards the linear model's mode, as far as it improves the true one."""
        mode, problem, (shared_step, own_step) = self.mode, self.model.problem, self._step
        promised = self._misfit(self._moved(self._change), shared_step, own_step)
        before = self._misfit(self.residuals, mode.shared, mode.own)
        mode = replace(mode, steps=mode.steps + 1, distance=np.sqrt(promised / len(np.unique(self.place))))
        longest = max(abs(each).max() for each in self.model.on_scale(problem.cells, self._change))
        share = 1.0 if problem.settings.scale == "plain" else _LONGEST_STEP / max(longest, _LONGEST_STEP)
        for _ in range(_HALVINGS):
            shared, own = mode.shared + share * shared_step, mode.own + share * own_step
            fitted, _ = self.model.observed(self.coefficients + share * self._change, with_jacobian=False)
            if self._misfit(self.weighing.residuals(fitted)[0], shared, own) <= before - share * promised / 2:
                return replace(mode, shared=shared, own=own)
            share /= 2
        return mode

    def learned(self, start: Mode) -> dict[str, Array]:
        """Better SDs. ``start`` holds those that they are drawn towards."""
        effects, cascade, mode = self.model.effects, self.cascade, self.mode
        shared_terms, own_terms = np.split(effects.term, [effects.shared])
        shared_counts = 1 - (cascade.root**2).sum(axis=1) / mode.shared_sd**2
        shared_sd = _pooled(shared_terms, cascade.shared**2, shared_counts, start.shared_sd)
        own_counts = 1 - cascade.own_variance / mode.own_sd[self.depth] ** 2
        own_sd = start.own_sd.copy()
        for depth in range(1, len(own_sd)):
            squares, counts = (each[self.depth == depth].sum(axis=0) for each in (cascade.own**2, own_counts))
            own_sd[depth] = _pooled(own_terms, squares, counts, start.own_sd[depth])
        found = {
            "shared_sd": np.where(effects.is_learned[: effects.shared], shared_sd, mode.shared_sd),
            "own_sd": np.maximum(own_sd, _least_own_sd(self.model)),
        }
        found |= self._noise(start)
        if self.model.problem.settings.survey_sd is not None:
            del found["survey_sd"]
        return found

    def _noise(self, start: Mode) -> dict[str, Array]:
        weighing, likelihood = self.weighing, self.weighing.likelihood
        gaussian, survey = weighing.gaussian or weighing, likelihood.survey
        residuals = self.residuals - self._moved(self._change)
        errors, loadings = weighing.survey_errors(residuals), weighing.survey_errors(self.jacobian)
        unexplained = weighing.survey_variance * weighing.kept
        error_variance = unexplained + self.cascade.variances(self.place[likelihood.starts], loadings)
        fit_variance = unexplained[survey] + self.cascade.variances(
            self.place, self.jacobian - loadings[survey]
        )

        # In Laplace's tails an error counts as if it were at their start, so a wild one cannot swell the SD.
        kept = _CLIPPED_VARIANCE if likelihood.is_robust else 1

        def by_measure(measure: Ints, squares: Array, counts: Array, sd: Array) -> Array:
            return np.sqrt(
                (np.bincount(measure, squares) / kept + _PRIOR_EFFECTS * sd**2)
                / (np.bincount(measure, np.maximum(counts, 0)) + _PRIOR_EFFECTS)
            )

        # The part of each row's variance that is not from sampling.
        share = self.mode.row_sd[likelihood.measure] ** 2 / gaussian.row_variance
        row_squares = (
            share * (residuals - errors[survey]) * gaussian.row_variance / weighing.row_variance
        ) ** 2
        row_counts = share * (1 - fit_variance / weighing.row_variance)
        survey_squares = (errors * gaussian.survey_variance / weighing.survey_variance) ** 2
        survey_counts = 1 - error_variance / weighing.survey_variance
        of_survey = likelihood.measure[likelihood.starts]
        return {
            "row_sd": by_measure(likelihood.measure, row_squares, row_counts, start.row_sd),
            "survey_sd": by_measure(of_survey, survey_squares, survey_counts, start.survey_sd),
        }


def find_mode(problem: Problem) -> Mode:
    """Raises ModelError if the data do not determine prevalence, or the search ends far from a mode."""
    if not problem.settings.scale:
        reported_measures(problem)
    model, likelihood = Model(problem), Likelihood(problem)
    try:
        mode = _search(model, likelihood)
    except np.linalg.LinAlgError:
        mode = None
    if mode is None or not mode.distance**2 < _USABLE:
        raise ModelError(
            "the fit did not converge. Look for rows in the wrong unit, or that contradict each other or the"
            " settings. Bounds on remission and excess mortality, or fewer `age_knots`, also steady it."
        )
    return mode


def _search(model: Model, likelihood: Likelihood) -> Mode:
    start = _start(model, likelihood)
    # Inconsistency starts large. Once the rates have swung to meet it, nothing would show that it is there.
    is_inconsistency = np.isin(
        np.arange(len(start.shared)), model.effects.bias_columns[model.effects.biases.is_inconsistency]
    )
    mode = replace(start, shared_sd=np.where(is_inconsistency, _ROUGH_SD, start.shared_sd))
    for _ in range(_ROUGH_STEPS):
        mode = Linearised(model, likelihood, mode, is_rough=True).stepped()
        if mode.distance**2 < _ROUGHLY_THERE:
            break
    for _ in range(_LEARNING_STEPS):
        linear = Linearised(model, likelihood, mode)
        learned: Any = linear.learned(start)
        change = max(abs(np.log(sd / getattr(mode, name))).max(initial=0) for name, sd in learned.items())
        mode = replace(linear.stepped(), **learned)
        if change < _SETTLED_SD and mode.distance**2 < _ROUGHLY_THERE:
            break
    while True:
        for _ in range(_FINAL_STEPS):
            mode, last = Linearised(model, likelihood, mode).stepped(), mode
            if mode.distance**2 < _CONVERGED or mode.shared is last.shared:
                break
        is_wrong = _against_their_signs(model, mode)
        if not is_wrong.any():
            return mode
        shared, sd = np.where(is_wrong, 0, mode.shared), np.where(is_wrong, _PINNED_SD, mode.shared_sd)
        mode = replace(mode, shared=shared, shared_sd=sd)


def _against_their_signs(model: Model, mode: Mode) -> Any:
    signs = np.zeros(len(mode.shared))
    for number, column in model.effects.covariate_columns.items():
        signs[column] = model.problem.settings.covariates[number][2] or 0
    return (signs * mode.shared < 0) & (mode.shared_sd > _PINNED_SD)


def _start(model: Model, likelihood: Likelihood) -> Mode:
    problem, (shared_sd, own_sd) = model.problem, np.split(model.effects.sd, [model.effects.shared])
    given, unit = problem.settings.survey_sd, prior_unit(problem)
    return Mode(
        np.zeros_like(shared_sd),
        np.zeros((len(problem.parent), len(own_sd))),
        shared_sd,
        np.tile(np.maximum(own_sd, _least_own_sd(model)), (depths(problem.parent).max() + 1, 1)),
        np.full(len(likelihood.measures), _ROW_SD * unit),
        np.full(len(likelihood.measures), _SURVEY_SD * unit if given is None else max(given, _PINNED_SD)),
    )


def _least_own_sd(model: Model) -> Array:
    """A lognormal's SD at the least coefficient of variation, for the columns of a place's level."""
    return (
        np.sqrt(np.log1p(model.problem.settings.min_cv**2)) * model.effects.is_level[model.effects.shared :]
    )


def _pooled(terms: Ints, squares: Array, counts: Array, sd: Array) -> Array:
    """For each column, the SD of its term."""
    summed, number = (np.bincount(terms, each)[terms] for each in (squares, np.maximum(counts, 0)))
    return np.sqrt((summed + _PRIOR_EFFECTS * sd**2) / (number + _PRIOR_EFFECTS))
