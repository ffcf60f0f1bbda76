"""A birth cohort's past blood lead (GBD 2021 risk factors appendix, lead exposure).

Every value along a cohort is a weighted sum of the rows that were given and of the pre-industrial level. The
weights depend only on the rows' years, sexes and ages, so places share them. They serve means and SDs.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import ceil
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.risk_functions import Floats


class Band(NamedTuple):
    """Whom a row is for. Without a year, it holds in every year."""

    year: int | None
    sex: str
    start: float
    end: float


class Cohorts:
    """Weights have one element for each of `bands` and a last for the pre-industrial level. None: rows lack.

    Between `rise_years`, a cohort's level rises in a straight line from that level to its own at their end.
    Rows for earlier years bring that end forward. Nothing else is extrapolated.
    """

    def __init__(self, bands: Sequence[Band], rise_years: tuple[float, float]) -> None:
        self._bands = bands
        self._rise_start = rise_years[0]
        self._rise_end = min([rise_years[1], *(band.year for band in bands if band.year is not None)])
        self._series: dict[tuple[str, float], dict[int | None, int]] = {}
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

    def _weigh(self, sex: str, born: float, terms: Iterable[tuple[float, float]]) -> Floats | None:
        weights = np.zeros(len(self._bands) + 1)
        for age, length in terms:
            year, risen = round(born + age, 6), 1.0
            if year < self._rise_end:
                risen = max(year - self._rise_start, 0) / max(self._rise_end - self._rise_start, 1)
                year, age = self._rise_end, self._rise_end - born
            if not (rows := self._rows_at(sex, age, year)):
                return None
            for row, share in rows:
                weights[row] += length * risen * share
            weights[-1] += length * (1 - risen)
        return weights

    def _rows_at(self, sex: str, age: float, year: float) -> list[tuple[int, float]]:
        series = self._series_of(sex, age)
        if None in series:
            return [(series.get(round(year), series[None]), 1.0)]
        before = max((each for each in series if each is not None and each <= year), default=None)
        after = min((each for each in series if each is not None and each >= year), default=None)
        if before is None or after is None:
            return []
        along = (year - before) / max(after - before, 1)
        return [(series[before], 1 - along), (series[after], along)]

    def _series_of(self, sex: str, age: float) -> dict[int | None, int]:
        """Each year's most specific row: the narrowest band, and then one sex before both."""
        if (sex, age) not in self._series:
            ranked = defaultdict(list)
            for row, band in enumerate(self._bands):
                if band.sex in (sex, BOTH) and band.start <= age < band.end:
                    ranked[band.year].append((band.end - band.start, band.sex == BOTH, band.start, row))
            self._series[sex, age] = {year: min(rows)[-1] for year, rows in ranked.items()}
        return self._series[sex, age]
