"""What the model says of any rows, and the derivatives of that by its coefficients."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from burdenhouse.methods.arrays import Array, blocks
from burdenhouse.methods.disease import measures
from burdenhouse.methods.disease.compartments import Course
from burdenhouse.methods.disease.curves import disease_curves, exposure_curve
from burdenhouse.methods.disease.effects import Effects
from burdenhouse.methods.disease.inputs import Cells, ModelError, Problem, Rows
from burdenhouse.methods.disease.measures import State

# A block's arrays then stay in the processor's cache.
_ROWS_AT_ONCE = 400
# A rate among cases still has a value where there are none.
_FEWEST_CASES = 1e-100
# The imaginary part of f(x + ih) is h f'(x), with no rounding error (Squire and Trapp, 1998).
_COMPLEX_STEP = 1e-30


class Model:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.curves = (exposure_curve(problem),) if problem.settings.scale else disease_curves(problem)
        if all(curve.is_fixed for curve in self.curves):
            raise ModelError("the settings fix every rate, so there is nothing to fit. Free one of them.")
        self.effects = Effects(problem, self.curves)
        self._columns = [np.flatnonzero(self.effects.curve == number) for number in range(len(self.curves))]
        self._require_mortality()

    def observed(self, coefficients: Array, *, with_jacobian: bool = True) -> tuple[Array, Array]:
        """`predict` for the observations, each with its biases."""
        found = self.predict(self.problem.cells, self.problem.data, coefficients, with_jacobian)
        return self.biased(*found, self.effects.biases.of_data, coefficients)

    def biased(
        self, values: Array, jacobian: Array, design: Array, coefficients: Array
    ) -> tuple[Array, Array]:
        """Changes ``jacobian`` in place."""
        bias = np.exp(design @ coefficients[0, self.effects.bias_columns])
        if jacobian.size and design.size:
            jacobian *= bias[:, None]
            jacobian[:, self.effects.bias_columns] = (values * bias)[:, None] * design
        return values * bias, jacobian

    def predict(
        self, cells: Cells, rows: Rows, coefficients: Array, with_jacobian: bool = True
    ) -> tuple[Array, Array]:
        """The rows' values, and [row, column]. ``coefficients`` are [place, column]."""
        values = np.empty(len(rows.cell))
        jacobian = np.zeros((len(values), coefficients.shape[1] * with_jacobian))
        for block in blocks(len(values), _ROWS_AT_ONCE * (1 if with_jacobian else 10)):
            used, cell = np.unique(rows.cell[block], return_inverse=True)
            own_rows = replace(rows.take(block), cell=cell)
            values[block] = self._block(cells.take(used), own_rows, coefficients, jacobian[block])
        return values, jacobian

    def on_scale(self, cells: Cells, coefficients: Array) -> Iterator[Array]:
        """Each curve's sum of effects, [step, cell, sex]."""
        weighted = self.effects.multipliers(cells) * coefficients[cells.place, None]
        for columns in self._columns:
            yield np.tensordot(self.effects.shape[:, columns], weighted[..., columns], axes=(1, 2))

    def _block(self, cells: Cells, rows: Rows, coefficients: Array, jacobian: Array) -> Array:
        """Fills in ``jacobian``, if it has any columns."""
        sums = self.on_scale(cells, coefficients)
        curves, slopes = zip(*(each.at(x) for each, x in zip(self.curves, sums, strict=True)), strict=True)
        people = cells.people[:, rows.cell] * rows.holds(self.problem.edges)
        if self.problem.settings.scale:
            gradients = [people / people.sum(axis=(0, 2), keepdims=True)]
            values = (gradients[0] * curves[0][:, rows.cell]).sum(axis=(0, 2))
        else:
            values, gradients = self._of_disease(curves, cells, rows, people, jacobian.size > 0)
        if jacobian.size:
            multipliers = self.effects.multipliers(cells)
            for columns, gradient, slope in zip(self._columns, gradients, slopes, strict=True):
                if columns.size:
                    by_shape = np.tensordot(
                        gradient * slope[:, rows.cell], self.effects.shape[:, columns], (0, 0)
                    )
                    jacobian[:, columns] = np.einsum(
                        "rsc,rsc->rc", by_shape, multipliers[..., columns][rows.cell]
                    )
        return values

    def _of_disease(
        self, curves: tuple[Array, ...], cells: Cells, rows: Rows, people: Array, with_gradients: bool
    ) -> tuple[Array, list[Array]]:
        is_possible = self.problem.is_possible
        incidence, remission, excess = (rate * is_possible for rate in curves[:3])
        course = Course(self.problem.edges, incidence, remission, excess, curves[3][0])
        prevalence = course.mean * is_possible + _FEWEST_CASES
        state = State(incidence, remission, excess, prevalence, np.nan_to_num(cells.mortality, nan=1.0))

        values = np.empty(len(rows.cell))
        direct = np.zeros((4 * with_gradients, *people.shape))
        for measure in np.unique(rows.measure):
            own, ratio = np.flatnonzero(rows.measure == measure), measures.RATIOS[measure]
            cell, weights = rows.cell[own], people[:, own]
            above, below = (np.broadcast_to(each, prevalence.shape)[:, cell] for each in ratio(state))
            weights = weights / (weights * below).sum(axis=(0, 2), keepdims=True)
            values[own] = (weights * above).sum(axis=(0, 2))
            for number, name in enumerate(State._fields[: len(direct)]):
                nudged = ratio(state._replace(**{name: state[number] + _COMPLEX_STEP * 1j}))
                for each, factor in zip(nudged, (1, -values[own, None]), strict=True):
                    if np.iscomplexobj(each):
                        direct[number][:, own] += weights * factor * (each.imag / _COMPLEX_STEP)[:, cell]
        if not with_gradients:
            return values, []
        through_prevalence, by_birth = course.gradients(direct[3] * is_possible, rows.cell)
        at_birth = np.zeros_like(people)
        at_birth[0] = by_birth
        return values, [*((direct[:3] + through_prevalence) * is_possible), at_birth]

    def _require_mortality(self) -> None:
        problem = self.problem
        comparing = np.flatnonzero(np.isin(problem.data.measure, measures.COMPARISONS))
        rows = problem.data.take(comparing)
        needed = rows.holds(problem.edges) & problem.is_possible
        lacking = comparing[(needed & np.isnan(problem.cells.mortality[:, rows.cell])).any(axis=(0, 2))]
        if lacking.size:
            raise ModelError(
                "these rows need all-cause mortality at all their ages, for their place or one above it."
                " Add rows with the measure `all-cause mortality`.",
                lacking,
            )
