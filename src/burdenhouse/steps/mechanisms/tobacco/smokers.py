"""What surveys say of a whole place in any year: how many of its adults smoke, and how much."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.methods.draws import Floats, Sampler
from burdenhouse.steps.arrays import Relation, stacked
from burdenhouse.steps.mechanisms.tobacco.adults import ADULTS, Adults
from burdenhouse.steps.mechanisms.tobacco.series import Ints, Series
from burdenhouse.steps.mechanisms.tobacco.supply import years_to_estimate

_CENTRAL = Sampler(draws=0, seed=0)
_SHARES = pa.schema({"location_id": pa.int32(), "year": pa.int32(), "smoking_share": pa.float64()})


class Surveyed(NamedTuple):
    current: Series
    amount: Series
    adults: Adults

    def totals(self, years: Ints, with_amounts: bool) -> tuple[Floats, Floats, Floats] | None:
        """Adults, smokers and the cigarettes that they report a day. None unless every adult is covered."""
        if not self.adults:
            return None
        totals = None
        for band, positions, people in self.adults.in_years(years):
            share = self.current.of_group(band, years[positions])
            amount = self.amount.of_group(band, years[positions]) if with_amounts else 0.0
            if share is None or amount is None:
                return None
            totals = np.zeros((3, len(years), share.shape[1])) if totals is None else totals
            smokers = people * share
            for total, part in zip(totals, (people, smokers, smokers * amount), strict=True):
                total[positions] += part
        return None if totals is None else (totals[0], totals[1], totals[2])

    def reported_amount(self, years: Ints) -> Floats | None:
        """[years, draws]: the cigarettes a day of the average smoker. 0 where nobody smokes."""
        if len(self.amount.bands) == 1:
            return self.amount.of_group(ADULTS, years)
        if (totals := self.totals(years, with_amounts=True)) is None:
            return None
        _, smokers, cigarettes = totals
        return cigarettes / np.where(smokers > 0, smokers, 1)


class Smokers:
    def __init__(
        self,
        histories: Relation,
        population: Relation,
        locations: Relation,
        sampler: Sampler = _CENTRAL,
        used: set[int] | None = None,
    ) -> None:
        self._histories = (
            histories if sampler.draws else histories.select("* replace (null::float[] as draws)")
        )
        self._population = population.select("location_id, year, sex, age_start, age_end, val, record_id")
        self._sampler, self._used = sampler, set() if used is None else used
        self._surveyed = {place for (place,) in histories.select("location_id").distinct().fetchall()}
        self._divisions = defaultdict(list)
        for place, parent in locations.select("location_id, parent_id").order("all").fetchall():
            self._divisions[parent].append(place)
        self.of = lru_cache(maxsize=2)(self._read)
        #: Each of a country's divisions asks for the same.
        self.share = lru_cache(maxsize=2)(self._share)

    def _read(self, location_id: int) -> Surveyed:
        where = f"location_id = {location_id}"
        rows = self._histories.filter(where).to_arrow_table()
        current, amount = (
            Series(rows.filter(pc.field("slot") == slot), ceiling, self._sampler, self._used)
            for slot, ceiling in (("current", 1.0), ("amount", np.inf))
        )
        people = (row[1:] for row in self._population.filter(where).fetchall())
        return Surveyed(current, amount, Adults(people, self._used))

    def _share(self, location_id: int, first: int, last: int) -> Floats:
        """[years, draws]: the share of adults who smoke. NaN outside the years that prevalence spans."""
        adults, smokers = self._counts(location_id, np.arange(first, last + 1))
        return smokers / np.where(adults > 0, adults, np.nan)

    def _counts(self, location_id: int, years: Ints) -> Floats:
        """[adults or smokers, years, draws]: the place's own, or else the sum of all its divisions'."""
        counts = np.full((2, len(years), self._sampler.width), np.nan)
        if location_id in self._surveyed:
            surveyed = self.of(location_id)
            first, last = surveyed.current.span
            inside = (first <= years) & (years <= last)
            if inside.any() and (totals := surveyed.totals(years[inside], with_amounts=False)):
                counts[:, inside] = totals[:2]
                return counts
        parts = [self._counts(division, years) for division in self._divisions[location_id]]
        return np.sum(parts, axis=0) if parts else counts


def smoking_shares(smokers: Smokers, supply: Relation, studied: Relation) -> pa.Table:
    """One row for each place with a supply, and each year in which its share is known."""
    years = years_to_estimate(supply, studied)
    blocks = []
    for (location_id,) in supply.select("location_id").distinct().order("all").fetchall():
        share = smokers.share(location_id, int(years[0]), int(years[-1]))[:, 0]
        known = ~np.isnan(share)
        blocks.append({"location_id": location_id, "year": years[known], "smoking_share": share[known]})
    return stacked(blocks, _SHARES)
