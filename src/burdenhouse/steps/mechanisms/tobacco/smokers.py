"""What surveys say of a whole place in any year: how many of its adults smoke, and how much."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats, Ints
from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.arrays import Relation, stacked
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.quantities import Given
from burdenhouse.steps.mechanisms.series import Series, Trace
from burdenhouse.steps.mechanisms.study import Study
from burdenhouse.steps.mechanisms.tobacco.adults import ADULTS, Adults
from burdenhouse.steps.mechanisms.tobacco.supply import years_to_estimate

_CENTRAL = Sampler(draws=0, seed=0)
_SHARES = pa.schema({"location_id": pa.int32(), "year": pa.int32(), "smoking_share": pa.float64()})


def _of_group(series: Series, group: Group, years: Ints) -> Floats | None:
    """[years, draws]. None if no row covers the group."""
    points = series.timeline.locate(group.sex, group.start, years, group.end - group.start)
    return None if points.is_unknown.any() else series.read(points).values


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
            share = _of_group(self.current, band, years[positions])
            amount = _of_group(self.amount, band, years[positions]) if with_amounts else 0.0
            if share is None or amount is None:
                return None
            totals = np.zeros((3, len(years), share.shape[1])) if totals is None else totals
            smokers = people * share
            for total, part in zip(totals, (people, smokers, smokers * amount), strict=True):
                total[positions] += part
        return None if totals is None else (totals[0], totals[1], totals[2])

    def cohort_amounts(self, sex: str, years: Ints) -> Trace | None:
        """At ages 0, 1, ... in those years. The youngest rows hold for all younger."""
        timeline = self.amount.timeline
        points = timeline.locate(sex, np.maximum(np.arange(len(years)) + 0.5, timeline.youngest(sex)), years)
        return None if points.is_unknown.any() else self.amount.read(points)

    def reported_amount(self, years: Ints) -> Floats | None:
        """[years, draws]: the cigarettes a day of the average smoker. 0 where nobody smokes."""
        if len(self.amount.timeline.bands) == 1:
            return _of_group(self.amount, ADULTS, years)
        if (totals := self.totals(years, with_amounts=True)) is None:
            return None
        _, smokers, cigarettes = totals
        return cigarettes / np.where(smokers > 0, smokers, 1)


class Smokers:
    """Without `has_draws` it reads central values, and counts no record as used."""

    def __init__(self, study: Study, population: Relation, locations: Relation, has_draws: bool) -> None:
        self._given, self._sampler, self._used = study.given, study.sampler, study.results.used
        if not has_draws:
            self._sampler, self._used = _CENTRAL, set()
            self._given = Given(study.read("int_quantities"), study.members, _CENTRAL, self._used)
        wirings = study.wirings("smoking_doses")
        self._sources = [wiring[slot] for wiring in wirings for slot in ("current", "amount")]
        self._population = population.select("location_id, year, sex, age_start, age_end, val, record_id")
        self._names, self._divisions = {}, defaultdict(list)
        for place, name, parent in (
            locations.select("location_id, location, parent_id").order("all").fetchall()
        ):
            self._names[place] = name
            self._divisions[parent].append(place)
        self.of = lru_cache(maxsize=2)(self._read)
        #: Each of a country's divisions asks for the same.
        self.share = lru_cache(maxsize=2)(self._share)

    def _read(self, location_id: int) -> Surveyed:
        name = self._names[location_id]
        current, amount = (
            self._given.of(source.risk_id, location_id, name, is_signed=False).series(source.category)
            for source in self._sources
        )
        people = (row[1:] for row in self._population.filter(f"location_id = {location_id}").fetchall())
        return Surveyed(current, amount, Adults(people, self._used))

    def _share(self, location_id: int, first: int, last: int) -> Floats:
        """[years, draws]: the share of adults who smoke. NaN outside the years that prevalence spans."""
        adults, smokers = self._counts(location_id, np.arange(first, last + 1))
        return smokers / np.where(adults > 0, adults, np.nan)

    def _counts(self, location_id: int, years: Ints) -> Floats:
        """[adults or smokers, years, draws]: the place's own, or else the sum of all its divisions'."""
        counts = np.full((2, len(years), self._sampler.width), np.nan)
        if any(self._given.has(source.risk_id, location_id) for source in self._sources):
            surveyed = self.of(location_id)
            first, last = surveyed.current.timeline.span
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
