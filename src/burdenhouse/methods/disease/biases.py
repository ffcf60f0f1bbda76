"""What sets observations apart from the rates behind them: study covariates, and inconsistency.

Measures can contradict each other at some ages, as when incidence counts other events than prevalence does,
or cohorts differ. More years of data then repeat the contradiction, which no independent error can explain:
the rates would swing between the observed ages to meet it. So a measure may be out by a smooth function of
age, whose size is learned. Prevalence is trusted, and so are deaths if there is another measure to doubt.
"""

from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.disease.inputs import Cells, Problem, Rows
from burdenhouse.methods.disease.measures import DEATHS, PREVALENCE, RATES

_STUDY_COVARIATE_SD = 1.0
_INCONSISTENCY_SD = 0.02
# How many shapes over age it has for everyone, for males less females, and for each decade.
_SHAPES = (18, 12, 8)
# Fewer measures than this, observed or set, cannot contradict each other.
_FEWEST_MEASURES = 3


class Bias(NamedTuple):
    """A column. Those of one `term` have one prior SD."""

    measure: str
    term: str
    sd: float
    #: Its position among the study covariates, or None for inconsistency.
    covariate: int | None = None
    factor: int = 0
    shape: int = 0


class Biases:
    """``shapes`` are [shape, step], smoothest first."""

    def __init__(self, problem: Problem, shapes: Array) -> None:
        data, settings = problem.data, problem.settings
        self._problem, self._middle_year = problem, np.median(problem.cells.year)
        self._shapes = shapes if len(shapes) else np.ones((1, len(problem.middles)))
        observed = np.unique(data.measure).tolist()
        self.columns = [
            Bias(measure, f"{measure} {number}", _STUDY_COVARIATE_SD / largest, number)
            for measure in observed
            for number, largest in enumerate(abs(data.departures[data.measure == measure]).max(axis=0))
            if largest > 0
        ]
        if len({*observed, *(rate for rate in RATES if rate in settings.bounds)}) >= _FEWEST_MEASURES:
            doubted = [each for each in observed if each not in (PREVALENCE, DEATHS)]
            varies = (True, len(np.unique(data.sex)) > 1, len(np.unique(problem.cells.year)) > 1)
            self.columns += [
                Bias(measure, f"{measure} by age {factor}", _INCONSISTENCY_SD, None, factor, shape)
                for measure in doubted or [each for each in observed if each == DEATHS]
                for factor, count in enumerate(_SHAPES)
                for shape in range(min(count, len(self._shapes)))
                if varies[factor]
            ]
        self.is_inconsistency = np.array([column.covariate is None for column in self.columns], dtype=bool)
        self.of_data = self.design(problem.cells, data, data.departures)

    def design(self, cells: Cells, rows: Rows, departures: Array | None = None) -> Array:
        """[row, column], on the log scale. Without ``departures``, rows are at the reference."""
        design = np.zeros((len(rows.cell), len(self.columns)))
        if self.is_inconsistency.any():
            people = (cells.people[:, rows.cell] * rows.holds(self._problem.edges)).sum(axis=2)
            shapes = self._shapes @ people / people.sum(axis=0)
            factors = (
                1,
                np.array([0.5, -0.5, 0])[rows.sex],
                (cells.year[rows.cell] - self._middle_year) / 10,
            )
        for position, column in enumerate(self.columns):
            if column.covariate is None:
                design[:, position] = shapes[column.shape] * factors[column.factor]
            elif departures is not None:
                design[:, position] = departures[:, column.covariate]
            design[:, position] *= rows.measure == column.measure
        return design
