"""How each curve varies with age, sex, year, place and covariates.

On its scale, a curve is a sum of columns: coefficient x shape over age x factor of the cell and sex.
The first columns are shared by all places. A place's coefficients for the rest are its parent's plus its own.
"""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.disease.biases import Biases
from burdenhouse.methods.disease.curves import Curve, prior_unit
from burdenhouse.methods.disease.inputs import Cells, Problem
from burdenhouse.methods.disease.measures import AT_BIRTH

_ALL = 1000
_COVARIATE_SD = 0.5
# Short, so that a contradiction at some ages leaves the others as they were observed.
_INCONSISTENCY_YEARS = 12.0


class _Term(NamedTuple):
    factor: str
    #: How many shapes over age it has, smoothest first. With none it is the same at all ages.
    shapes: int
    sd: float
    is_learned: bool = True


# A `trend` is per decade. A `wave` is a departure from it that lasts a few time windows.
_SHARED = (
    _Term("one", _ALL, 1.5),
    _Term("sex", 0, 0.7, is_learned=False),
    _Term("sex", 10, 0.3),
    _Term("trend", 0, 0.25, is_learned=False),
    _Term("trend", 6, 0.1),
    _Term("sex trend", 0, 0.05, is_learned=False),
    _Term("wave", 0, 0.05),
)
_OF_PLACES = (
    _Term("one", 0, 0.3),
    _Term("one", 10, 0.15),
    _Term("sex", 0, 0.1),
    _Term("sex", 3, 0.05),
    _Term("trend", 0, 0.07),
    _Term("trend", 2, 0.03),
    _Term("wave", 0, 0.03),
)


class _Column(NamedTuple):
    curve: int
    shape: Array
    factor: int
    #: Columns with one number have one prior SD.
    term: int
    sd: float
    is_learned: bool


class Effects:
    def __init__(self, problem: Problem, curves: Sequence[Curve]) -> None:
        settings, cells, data = problem.settings, problem.cells, problem.data
        self._settings, self._middle_year = settings, float(np.median(cells.year))
        self._time_knots, self._waves = _waves(settings.years, settings.time_window)
        self._covariate_means = cells.covariates.mean(axis=(1, 2), keepdims=True)
        spreads = cells.covariates.std(axis=(1, 2), keepdims=True)
        #: A covariate that the observed cells do not vary in has no effect: its spread counts as infinite.
        self.covariate_spreads = np.where(spreads > 1e-9 * abs(self._covariate_means), spreads, np.inf)

        by_sex = settings.sex == BOTH and len(np.unique(data.sex)) > 1
        by_year = settings.years[0] < settings.years[1]
        first_covariate = 4 + self._waves.shape[1]
        factors = {
            "one": [0],
            "sex": [1] * by_sex,
            "trend": [2] * by_year,
            "sex trend": [3] * (by_sex and by_year),
            "wave": list(range(4, first_covariate)) * by_year,
        } | {str(number): [first_covariate + number] for number in range(len(settings.covariates))}
        by_age, flat = _age_shapes(problem, settings.smoothness), np.ones((1, len(problem.middles)))
        unit, columns = prior_unit(problem), list[_Column]()

        def add(curve: int, term: _Term) -> None:
            number = columns[-1].term + 1 if columns else 0
            shapes = by_age[: term.shapes * (curves[curve].name != AT_BIRTH)] if term.shapes else flat
            columns.extend(
                _Column(curve, shape, factor, number, term.sd * unit, term.is_learned)
                for factor in factors[term.factor]
                for shape in shapes
            )

        free = [number for number, curve in enumerate(curves) if not curve.is_fixed]
        #: The column of each covariate whose curve is not fixed, by its position in the settings.
        self.covariate_columns: dict[int, int] = {}
        for curve in free:
            for term in (_Term("one", 0, curves[curve].level_sd / unit, is_learned=False), *_SHARED):
                add(curve, term)
            for number, (name, _, _) in enumerate(settings.covariates):
                if name == curves[curve].name:
                    self.covariate_columns[number] = len(columns)
                    add(curve, _Term(str(number), 0, _COVARIATE_SD, is_learned=False))

        #: These columns belong to no curve.
        self.biases = Biases(problem, _age_shapes(problem, _INCONSISTENCY_YEARS))
        self.bias_columns = np.arange(len(self.biases.columns)) + len(columns)
        for _, biases in groupby(self.biases.columns, key=lambda bias: bias.term):
            number = columns[-1].term + 1
            columns += [_Column(-1, flat[0], 0, number, bias.sd, bias.covariate is None) for bias in biases]

        self.shared = len(columns)
        for curve in free if len(problem.parent) > 1 else ():
            for term in _OF_PLACES:
                add(curve, term)
        self.curve, shape, self.factor, self.term, self.sd, self.is_learned = map(
            np.array, zip(*columns, strict=True)
        )
        #: [step, column]
        self.shape = shape.T
        self.is_level = (self.factor == 0) & (self.shape == 1).all(axis=0)
        self.is_sex = self.factor == 1

    def multipliers(self, cells: Cells) -> Array:
        """[cell, sex, column]"""
        sex, decades = np.array([0.5, -0.5]), (cells.year[:, None] - self._middle_year) / 10
        waves = [np.interp(cells.year, self._time_knots, wave)[:, None] for wave in self._waves.T]
        covariates = (cells.covariates - self._covariate_means) / self.covariate_spreads
        factors = np.broadcast_arrays(1.0, sex, decades, sex * decades, *waves, *covariates)
        return np.stack(factors, axis=-1)[..., self.factor]


def _matern(points: Array, length: float) -> Array:
    distance = np.sqrt(3) * abs(points[:, None] - points) / length
    return (1 + distance) * np.exp(-distance)


def _age_shapes(problem: Problem, length: float) -> Array:
    """[shape, step]: a Matern process at the knots, by its principal components, and straight between."""
    knots = problem.settings.knots
    if len(knots) == 1:
        return np.empty((0, len(problem.middles)))
    # Rates change far faster in infancy, so its years are stretched.
    variances, shapes = np.linalg.eigh(_matern(knots + 5 * np.log1p(2 * knots), length))
    shapes = (shapes * np.copysign(np.sqrt(np.maximum(variances, 0)), shapes[0])).T[::-1]
    return np.array([np.interp(problem.middles, knots, shape) for shape in shapes])


def _waves(years: Sequence[int], window: float) -> tuple[Array, Array]:
    """Knots a window apart, and [knot, wave]: a Matern process at them."""
    knots = window * np.arange(np.floor(years[0] / window), np.ceil(years[1] / window) + 1)
    return knots, np.linalg.cholesky(_matern(knots, 2 * window)).astype(np.float64)
