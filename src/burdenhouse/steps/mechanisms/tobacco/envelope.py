"""The supply that holds for a place, and the factors that rescale its reported amounts to it."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints
from burdenhouse.steps.arrays import Relation, unpacked
from burdenhouse.steps.mechanisms.rows import has_rows
from burdenhouse.steps.mechanisms.study import Place
from burdenhouse.steps.mechanisms.tobacco.smokers import Smokers

_DAYS = 365


class Envelope(NamedTuple):
    """Each is [years, draws], and flat past `years`."""

    years: Ints
    #: The cigarettes a day of the average smoker.
    supplied: Floats
    #: None unless surveys give every adult an amount.
    reported: Floats | None

    def positions(self, years: Ints | int) -> Ints:
        return np.minimum(np.searchsorted(self.years, years), len(self.years) - 1)

    def factors(self, years: Ints | int) -> Floats:
        assert self.reported is not None
        at = self.positions(years)
        return self.supplied[at] / self.reported[at]


class Supply:
    def __init__(self, estimates: Relation, rows: Relation) -> None:
        self._estimates = estimates
        self.faults = [fault for (fault,) in estimates.filter("fault is not null").select("fault").fetchall()]
        #: By place. All the rows that were kept shape each estimate, through the regional effects.
        self.record_ids: dict[int, list[int]] = defaultdict(list)
        self.reported_years: dict[int, set[int]] = defaultdict(set)
        for place, year, record_id in (
            rows.filter("left_out is null").select("location_id, year, record_id").fetchall()
        ):
            self.record_ids[place].append(record_id)
            self.reported_years[place].add(year)
        self.is_given = has_rows(rows)

    def holder(self, place: Place) -> int | None:
        """The place itself, or the nearest above it with a supply."""
        return next((each for each in place.lineage if each in self.record_ids), None)

    def envelope(self, smokers: Smokers, location_id: int, holder: int) -> Envelope | None:
        """Divisions share their holder's supply by their smokers. None if those cannot be counted."""
        rows = self._estimates.filter(f"location_id = {holder}").order("year").to_arrow_table()
        years = rows["year"].to_numpy()
        per_adult = rows["val"].to_numpy()[:, None] if rows["draws"].null_count else unpacked(rows["draws"])
        share = smokers.share(holder, int(years[0]), int(years[-1]))
        known = (share > 0).all(axis=1)
        if not known.any():
            return None
        reported = smokers.of(location_id).reported_amount(years[known])
        if reported is not None and not (reported > 0).all():
            reported = None
        return Envelope(years[known], per_adult[known] / _DAYS / share[known], reported)
