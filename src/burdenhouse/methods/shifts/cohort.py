"""A birth cohort's past blood lead (GBD 2021 risk factors appendix, lead exposure).

Every value along a cohort is a weighted sum of the rows that were given and of the pre-industrial level. The
weights depend only on the rows' years, sexes and ages, so places share them. They serve means and SDs.
"""

from collections.abc import Sequence
from math import ceil

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.timeline import Timeline


class Cohorts:
    """Weights have one element for each row and a last for the pre-industrial level. None: rows lack.

    Between `rise_years`, a cohort's level rises in a straight line from that level to its own at their end.
    Rows for earlier years bring that end forward. Nothing else is extrapolated.
    """

    def __init__(self, timeline: Timeline, rise_years: tuple[float, float]) -> None:
        self._timeline = timeline
        self._rise_start, self._rise_end = rise_years[0], min([rise_years[1], *timeline.years])
        self._weights: dict[tuple[str, float, tuple[tuple[float, float], ...]], Floats | None] = {}

    def at_age(self, sex: str, born: float, age: float) -> Floats | None:
        return self._sum(sex, born, ((age, 1.0),))

    def up_to_age(self, sex: str, born: float, age: float) -> Floats | None:
        """The area under the cohort's curve, a year of life at a time: the cumulative blood lead index."""
        years = ((start, min(age - start, 1.0)) for start in range(ceil(age)))
        return self._sum(sex, born, tuple((start + length / 2, length) for start, length in years))

    def _sum(self, sex: str, born: float, terms: tuple[tuple[float, float], ...]) -> Floats | None:
        if (sex, born, terms) not in self._weights:
            self._weights[sex, born, terms] = self._weigh(sex, born, terms)
        return self._weights[sex, born, terms]

    def _weigh(self, sex: str, born: float, terms: Sequence[tuple[float, float]]) -> Floats | None:
        ages, lengths = np.reshape(terms, (-1, 2)).T
        years = np.round(born + ages, 6)
        is_rising = years < self._rise_end
        rise = np.maximum(years - self._rise_start, 0) / max(self._rise_end - self._rise_start, 1)
        risen = lengths * np.where(is_rising, rise, 1)
        ages = np.where(is_rising, self._rise_end - born, ages)
        points = self._timeline.locate(sex, ages, np.maximum(years, self._rise_end))
        if (points.is_unknown | points.is_early | points.is_late).any():
            return None
        weights = np.zeros(len(self._timeline.rows) + 1)
        np.add.at(weights, points.before, risen * (1 - points.along))
        np.add.at(weights, points.after, risen * points.along)
        weights[-1] = (lengths - risen).sum()
        return weights
