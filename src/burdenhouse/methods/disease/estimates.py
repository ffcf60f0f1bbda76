"""Estimates, intervals and draws, from Laplace's approximation around the mode.

Each estimate is taken as normal on its own log or logit scale. Solving the equations for normal draws of
the rates would not do: where only their combination is known, those stray from the curved ridge that fits
the data.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.disease import measures
from burdenhouse.methods.disease.cascade import Cascade
from burdenhouse.methods.disease.fitting import Linearised, Mode
from burdenhouse.methods.disease.inputs import Cells, Problem, Rows
from burdenhouse.methods.disease.likelihood import Likelihood
from burdenhouse.methods.disease.prediction import Model
from burdenhouse.methods.draws import Z_95, Sampler

# Nearer its bound than this, a value is on it.
_ON_BOUND = 1e-30
_LARGEST_SHIFT = 30.0


@dataclass(frozen=True, eq=False)
class Estimates:
    value: Array
    place: Ints
    #: [row, column]: the derivatives on each row's scale.
    jacobian: Array
    #: The values' bounds. An infinite floor is the plain scale.
    floor: Array
    ceiling: Array
    cascade: Cascade

    def interval(self) -> tuple[Array, Array]:
        sd = np.sqrt(self.cascade.variances(self.place, self.jacobian))
        lower, upper = self._shifted(sd[:, None] * np.array([-Z_95, Z_95])).T
        return lower, upper

    def draws(self, errors: Array, rows: Any = slice(None)) -> Array:
        """[row, draw] of one place, given its `Posterior.errors`."""
        return self._shifted(self.jacobian[rows] @ errors, rows)

    def _shifted(self, shifts: Array, rows: Any = slice(None)) -> Array:
        value, floor, ceiling = (each[rows, None] for each in (self.value, self.floor, self.ceiling))
        if np.isinf(floor).any():
            return value + shifts
        growth = np.exp(np.clip(shifts, -_LARGEST_SHIFT, _LARGEST_SHIFT))
        filled = (value - floor) / np.maximum(ceiling - floor, _ON_BOUND)
        return floor + (value - floor) * growth / (1 + filled * (growth - 1))


class Posterior:
    def __init__(self, problem: Problem, mode: Mode) -> None:
        self._model, self._likelihood = Model(problem), Likelihood(problem)
        self._linear = Linearised(self._model, self._likelihood, mode)
        self._problem, self._mode, self._cascade = problem, mode, self._linear.cascade

    def estimate(self, cells: Cells, rows: Rows) -> Estimates:
        """Free of the observations' biases."""
        value, jacobian = self._model.predict(cells, rows, self._linear.coefficients)
        return self._on_scale(value, jacobian, cells.place[rows.cell], *self._bounds(rows))

    def _on_scale(
        self, value: Array, jacobian: Array, place: Ints, floor: Array, ceiling: Array
    ) -> Estimates:
        value = np.clip(np.where(abs(value) < _ON_BOUND, 0, value), floor, ceiling)
        if self._problem.settings.scale != "plain":
            is_free = np.minimum(value - floor, ceiling - value) > 1e-12 * value
            slope = 1 / np.maximum(value - floor, _ON_BOUND) + 1 / np.maximum(ceiling - value, _ON_BOUND)
            jacobian *= (slope * is_free)[:, None]
        return Estimates(value, place, jacobian, floor, ceiling, self._cascade)

    def _bounds(self, rows: Rows) -> tuple[Array, Array]:
        floor, ceiling = np.zeros(len(rows.cell)), np.where(rows.measure == measures.PREVALENCE, 1, np.inf)
        held = rows.holds(self._problem.edges)
        for curve in self._model.curves:
            own = rows.measure == curve.name
            lower, upper = (
                np.where(self._problem.is_possible, each, 0) for each in (curve.lower, curve.upper)
            )
            ceiling[own] = np.where(held[:, own], upper, -np.inf).max(axis=(0, 2))
            # Its bounds are for those free of the disease, who may be few.
            if curve.name != measures.INCIDENCE:
                floor[own] = np.where(held[:, own], lower, np.inf).min(axis=(0, 2))
        return floor, ceiling

    def errors(self, sampler: Sampler, name: str, places: Sequence[str]) -> Callable[[int], Array]:
        """Gives a place's draws of the coefficients' errors, which are joint over places."""

        def scores(place: int | None, count: int) -> Array:
            owner = "" if place is None else places[place]
            return sampler.normal_scores(f"{name}|{owner}|{score}" for score in range(count)).astype(
                np.float64
            )

        return self._cascade.errors(scores)

    def beside(self, cells: Cells, rows: Rows, departures: Array | None = None) -> dict[str, Array]:
        """What observations of these rows should find, with their biases; and the estimate, without."""
        model, coefficients = self._model, self._linear.coefficients
        value, jacobian = model.predict(cells, rows, coefficients)
        design = model.effects.biases.design(cells, rows, departures)
        fitted, jacobian = model.biased(value, jacobian, design, coefficients)
        floor = -np.inf if self._problem.settings.scale == "plain" else 0.0
        ceiling = np.where((rows.measure == measures.PREVALENCE) & (fitted < 1), 1, np.inf)
        expected = self._on_scale(
            fitted, jacobian, cells.place[rows.cell], np.full_like(fitted, floor), ceiling
        )
        lower, upper = expected.interval()
        estimate = np.where(abs(value) < _ON_BOUND, 0, value)
        return {"fitted": expected.value, "lower": lower, "upper": upper, "estimate": estimate}

    def observations(self) -> dict[str, Array]:
        """`beside` for the data, with each one's residual in SDs."""
        linear, problem = self._linear, self._problem
        gaussian = linear.weighing.gaussian or linear.weighing
        variance = gaussian.row_variance + gaussian.survey_variance[self._likelihood.survey]
        found = self.beside(problem.cells, problem.data, problem.data.departures)
        return found | {"residual": linear.residuals / np.sqrt(variance)}

    def noise(self) -> list[dict[str, Any]]:
        """For each observed measure: its offset, its non-sampling SDs, and the fit's average miss."""
        likelihood, weighing, found = self._likelihood, self._linear.weighing, []
        weights = weighing.kept[likelihood.survey] / weighing.row_variance
        effects = self._model.effects
        out_by = effects.biases.of_data @ (
            self._mode.shared[effects.bias_columns] * effects.biases.is_inconsistency
        )
        for number, measure in enumerate(likelihood.measures.tolist()):
            own = likelihood.measure == number
            found.append(
                {
                    "measure": measure,
                    "log_offset": float(likelihood.offsets[number]),
                    "row_sd": float(self._mode.row_sd[number]),
                    "survey_sd": float(self._mode.survey_sd[number]),
                    "bias": float(np.average((self._linear.residuals + out_by)[own], weights=weights[own])),
                    "inconsistency": float(np.average(out_by[own] ** 2, weights=weights[own]) ** 0.5),
                    "bias_se": float(weights[own].sum() ** -0.5),
                    "misfit": float(np.mean(weighing.whitened(self._linear.residuals)[own] ** 2) ** 0.5),
                }
            )
        return found

    def coefficients(self) -> list[dict[str, Any]]:
        """On each curve's scale: males less females, averaged over age, and a unit of each covariate."""
        effects, settings, contrasts = self._model.effects, self._problem.settings, []
        unit = np.eye(effects.shared)
        middles = self._problem.middles
        years = (
            np.diff(self._problem.edges)
            * (settings.ages[0] < middles)
            * (middles < min(settings.ages[1], 100))
        )
        for number, curve in enumerate(self._model.curves):
            of_sex = (effects.is_sex & (effects.curve == number))[: effects.shared]
            if of_sex.any() and years.any():
                contrasts.append(
                    (curve.name, "sex", "male", of_sex * (years @ effects.shape)[: len(unit)] / years.sum())
                )
        for number, column in effects.covariate_columns.items():
            name, covariate, _ = settings.covariates[number]
            contrasts.append(
                (name, "country", covariate, unit[column] / effects.covariate_spreads[number, 0, 0])
            )
        for bias, column in zip(effects.biases.columns, effects.bias_columns.tolist(), strict=True):
            if bias.covariate is not None:
                contrasts.append(
                    (bias.measure, "study", settings.study_covariates[bias.covariate], unit[column])
                )
        return [
            {
                "measure": measure,
                "kind": kind,
                "covariate": covariate,
                "val": float(contrast @ self._mode.shared) if contrast.any() else None,
                "se": float(np.linalg.norm(contrast @ self._cascade.root)) if contrast.any() else None,
                "prior_sd": float(np.linalg.norm(contrast * effects.sd[: len(unit)])),
            }
            for measure, kind, covariate, contrast in contrasts
        ]
