"""The sizes of the calibrated process's parts, and the layers that they make."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.stgpr.inputs import Grid
from burdenhouse.methods.stgpr.kernels import Layer, Term, Timing, matern

# The length scale of short-lived change, in years.
SHORT_SCALE = 5.0


@dataclass(frozen=True)
class Spreads:
    """SDs on the transformed scale, unless marked."""

    level: float  # of a country, at all ages and in all years
    age_pattern: float  # lasting, and smooth over age
    age_jitter: float  # lasting, and peculiar to one age
    amplitude: float  # of slow change
    short_change: float
    part_level: float  # of a subnational place about its parent
    part_age_pattern: float
    part_amplitude: float
    survey: float  # the error shared by a survey's rows
    part_survey: float  # and by its rows in one subnational place
    row: float  # a row's own error, beyond sampling
    understatement: float  # hidden sampling error, as a multiple of the stated
    length_scale: float  # of slow change, in years
    age_length_scale: float  # in years of age
    level_sex_odds: float  # variance shared by the sexes, over variance that is not
    change_sex_odds: float
    change_age_odds: float  # variance of change shared by all ages, over variance that is not

    def row_variance(self, sampling_variance: Array) -> Array:
        return (1 + self.understatement**2) * sampling_variance + self.row**2

    def layers(self, grid: Grid) -> tuple[Layer, Layer]:
        """A country's layer and a part's. Their terms are lasting, slow and short-lived, in that order."""
        years = len(grid.years)
        by_age = _over_ages(tuple(grid.age_midpoints), self.age_length_scale)
        lasting, slow = _over_years(years, np.inf), _over_years(years, self.length_scale)
        short = _over_years(years, SHORT_SCALE)

        def for_sexes(odds: float, ages: Array) -> Array:
            sexes = (odds + np.eye(len(grid.sexes))) / (odds + 1)
            return (sexes[:, None, :, None] * ages[:, None]).reshape(len(sexes) * len(ages), -1)

        change = for_sexes(self.change_sex_odds, (self.change_age_odds + by_age) / (self.change_age_odds + 1))
        level = self.level**2 + self.age_pattern**2 * by_age + self.age_jitter**2 * np.eye(len(by_age))
        part_level = self.part_level**2 + self.part_age_pattern**2 * by_age
        country = (
            Term(for_sexes(self.level_sex_odds, level), lasting),
            Term(self.amplitude**2 * change, slow),
            Term(self.short_change**2 * change, short),
        )
        part = (
            Term(for_sexes(self.level_sex_odds, part_level), lasting),
            Term(self.part_amplitude**2 * change, slow),
        )
        return Layer(country, self.survey**2), Layer(part, self.part_survey**2)


def weak_priors(unit: float, has_variances: bool) -> dict[str, tuple[float, float]]:
    """The median of each spread's lognormal prior, and the SD of its logarithm."""
    return {
        "level": (0.7 * unit, 0.7),
        "age_pattern": (0.3 * unit, 0.8),
        "age_jitter": (0.04 * unit, 1.0),
        "amplitude": (0.35 * unit, 0.6),
        "short_change": (0.04 * unit, 0.8),
        "part_level": (0.3 * unit, 0.8),
        "part_age_pattern": (0.1 * unit, 0.8),
        "part_amplitude": (0.15 * unit, 0.6),
        "survey": (0.08 * unit, 0.6),
        "part_survey": (0.04 * unit, 0.8),
        "row": ((0.05 if has_variances else 0.2) * unit, 1.0),
        "understatement": (0.3, 1.0),
        "length_scale": (25.0, 0.5),
        "age_length_scale": (45.0, 0.5),
        "level_sex_odds": (1.5, 1.0),
        "change_sex_odds": (2.0, 1.0),
        "change_age_odds": (2.0, 1.0),
    }


@lru_cache(maxsize=16)
def _over_years(years: int, length_scale: float) -> Timing:
    return Timing(matern(np.arange(float(years)), length_scale))


@lru_cache(maxsize=16)
def _over_ages(midpoints: tuple[float, ...], length_scale: float) -> Array:
    return matern(np.subtract.outer(midpoints, midpoints), length_scale)
