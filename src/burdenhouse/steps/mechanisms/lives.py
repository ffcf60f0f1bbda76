"""Following groups as birth cohorts, and reading an exposure at every point of their lives."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from burdenhouse.methods.arrays import Flags
from burdenhouse.methods.bands import BOTH, OLDEST
from burdenhouse.methods.cohorts import Lives
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Series, Trace
from burdenhouse.steps.mechanisms.study import Source, Study

NARROW_BANDS = "burden by age (bands of up to 5 years, or 10 from age 15; an open one from 60 or later)"


class Cohorts(NamedTuple):
    """One sex's groups, each stood for by the cohort at its middle age."""

    sex: str
    groups: list[Group]
    lives: Lives


def is_one_cohort(group: Group) -> bool:
    if group.end >= OLDEST:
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


def along(series: Series, sex: str, lives: Lives) -> Trace:
    """At the middle of each year of age. Infancy may come in several bands, which count for their lengths."""
    timeline = series.timeline
    trace = series.read(timeline.locate(sex, lives.age + 0.5, lives.years))
    ends = (age for band in timeline.bands if band[0] in (sex, BOTH) for age in band[1:] if age < 1)
    if len(edges := sorted({0, 1, *ends})) > 2 and (is_infant := lives.age == 0).any():
        years = lives.years[is_infant]
        trace.values[is_infant] = sum(
            (end - start) * series.read(timeline.locate(sex, (start + end) / 2, years)).values
            for start, end in pairwise(edges)
        )
    return trace


def note_if_held(study: Study, risk_id: int, source: Source, is_held: Flags) -> None:
    if is_held.any():
        study.results.note(
            risk_id,
            f"cohorts reach past the years given for `{source.name}`, so the nearest year's value is"
            " used. Add those years, or a row with a blank year for a value that holds in all others",
        )
