"""Reading an exposure at every point of many cohorts' lives at once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.cohorts import Flags, Lives, Whole
from burdenhouse.methods.draws import Floats, interval_draws
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.quantities import Quantities
from burdenhouse.steps.mechanisms.study import Place, Source, Study

Row = dict[str, Any]
NARROW_BANDS = "burden by age (bands of up to 5 years, or 10 from age 15; an open one from 60 or later)"


class Trace(NamedTuple):
    #: [points, draws], with NaN at ages that have no row in any year.
    values: Floats
    #: [points]: those before the first year given, and after the last. They take that year's value.
    is_early: Flags
    is_late: Flags

    @property
    def is_unknown(self) -> Flags:
        return np.isnan(self.values[:, 0])


class Cohorts(NamedTuple):
    """One sex's groups, each stood for by the cohort at its middle age."""

    sex: str
    groups: list[Group]
    lives: Lives


def is_one_cohort(group: Group) -> bool:
    if group.end >= 125:
        return group.start >= 60
    return group.end - group.start <= (10 if group.start >= 15 else 5)


def cohorts_of(groups: Sequence[Group], year: int) -> list[Cohorts]:
    """Of the groups that are narrow enough to have one history."""
    by_sex = defaultdict(list)
    for group in filter(is_one_cohort, groups):
        by_sex[group.sex].append(group)
    return [
        Cohorts(sex, each, Lives.of([int(group.middle) for group in each], year))
        for sex, each in by_sex.items()
    ]


class History(Quantities):
    """`Quantities.history` for whole years of age, in arrays. Its values must not be negative."""

    def along(self, sex: str, lives: Lives, category: str = "") -> Trace:
        key = category.lower()
        rows = [row for each in self._rows.get(key, {}).values() for row in each if row["sex"] in (sex, BOTH)]
        # The most specific comes last, in the order of `most_specific`.
        rows.sort(
            key=lambda row: (
                row["age_start"] - row["age_end"],
                row["sex"] != BOTH,
                -row["age_start"],
                row["year"] is not None,
            )
        )
        trace = self._at_ages(rows, lives.age + 0.5, lives.years)
        # Infancy may come in several bands, each of which counts for its length.
        edges = sorted(
            {0, 1, *(row[end] for row in rows for end in ("age_start", "age_end") if row[end] < 1)}
        )
        if len(edges) > 2 and (is_infant := lives.age == 0).any():
            years = lives.years[is_infant]
            trace.values[is_infant] = sum(
                (end - start) * self._at_ages(rows, np.full(len(years), (start + end) / 2), years).values
                for start, end in pairwise(edges)
            )
        return trace

    def row_for(self, group: Group, year: int) -> Row | None:
        """The row of the mean that `at` reads."""
        return self._row(group, year, "")

    def _at_ages(self, rows: list[Row], ages: Floats, years: Whole) -> Trace:
        known = sorted({row["year"] for row in rows} - {None})
        count = len(known)
        distinct, column = np.unique(ages, return_inverse=True)
        # The row that holds in each known year and at each age, or -1. The last line is for any year.
        holder = np.full((count + 1, len(distinct)), -1)
        line_of = {year: line for line, year in enumerate([*known, None])}
        spans = np.searchsorted(distinct, [(row["age_start"], row["age_end"]) for row in rows]).tolist()
        for position, (row, (first, last)) in enumerate(zip(rows, spans, strict=True)):
            holder[line_of[row["year"]], first:last] = position
        holder = np.maximum(holder, holder[-1])[:, column]

        dates, lines, has_row = np.array([*known, 0]), np.arange(count)[:, None], holder[:-1] >= 0
        earlier = np.where(has_row & (dates[:-1, None] <= years), lines, -1).max(axis=0, initial=-1)
        later = np.where(has_row & (dates[:-1, None] >= years), lines, count).min(axis=0, initial=count)
        is_dated = (earlier == later) | ((holder[-1] < 0) & has_row.any(axis=0))
        is_early, is_late = is_dated & (earlier < 0), is_dated & (later == count)
        low = np.where(is_dated, np.where(is_early, later, earlier), count)
        high = np.where(is_dated, np.where(is_late, earlier, later), count)
        weight = np.where(low == high, 0, (years - dates[low]) / np.maximum(dates[high] - dates[low], 1))
        points = np.arange(len(years))
        return Trace(
            self._between(rows, holder[low, points], holder[high, points], weight), is_early, is_late
        )

    def _between(self, rows: list[Row], low: Whole, high: Whole, weight: Floats) -> Floats:
        draws = np.full((len(rows) + 1, self._sampler.width), np.nan, self._sampler.dtype)
        if needed := sorted({*low.tolist(), *high.tolist()} - {-1}):
            draws[needed] = self._means([rows[position] for position in needed])
        # Many points share their rows and their weight, so each blend is made once.
        label = (low * len(draws) + high) * 2.0 + weight
        _, first, blend_of = np.unique(label, return_index=True, return_inverse=True)
        before, blends = draws[low[first]], draws[high[first]]
        blends -= before
        blends *= weight[first, None].astype(draws.dtype)
        blends += before
        return blends[blend_of]

    def _means(self, rows: Sequence[Row]) -> Floats:
        if new := [row for row in rows if "mean" not in row and self._given(row, "draws") is None]:
            key = new[0]["category_key"]
            val, lower, upper = (np.array([row[n] for row in new], float) for n in ("val", "lower", "upper"))
            ceiling = 1.0 if self._is_share or key else np.inf
            drawn = interval_draws(val, lower, upper, self._scores_of(key), 0.0, ceiling)
            for row, mean in zip(new, drawn, strict=True):
                row["mean"] = mean
            self._used.update(row["record_id"] for row in new if row["record_id"])
        return super()._means(rows)


class Histories:
    """Reads each exposure once for a place, and keeps it while that place's years last."""

    def __init__(self, study: Study) -> None:
        self._study = study
        self._read: dict[tuple[int, int], History] = {}
        #: The ids of the places and of the risks or indicators that have rows there.
        self.given = set(study.read("int_quantities").select("location_id, risk_id").distinct().fetchall())
        self._none = study.read("int_quantities").limit(0).to_arrow_table()

    def of(self, place: Place, source: Source) -> History:
        study, key = self._study, (place.location_id, source.risk_id)
        if key not in self._read:
            self._read = {each: found for each, found in self._read.items() if each[0] == key[0]}
            table = self._none
            if key in self.given:
                rows = study.read("int_quantities").filter(f"location_id = {key[0]} and risk_id = {key[1]}")
                table = rows.order("category_key, year, sex, age_start, age_end").to_arrow_table()
            name, is_share = f"exposure|{source.name}|{place.location}", study.members[key[1]]["is_share"]
            self._read[key] = History(table, name, is_share, study.sampler, study.results.used)
        return self._read[key]

    def is_in_study(self, source: Source) -> bool:
        return any(risk_id == source.risk_id for _, risk_id in self.given)

    def note_if_held(self, risk_id: int, source: Source, is_held: Flags) -> None:
        if is_held.any():
            self._study.results.note(
                risk_id,
                f"cohorts reach past the years given for `{source.name}`, so the nearest year's value is"
                " used. Add those years, or a row with a blank year for a value that holds in all others",
            )
