"""The ages and years that a cohort's risk spans."""

from typing import NamedTuple

from burdenhouse.methods.arrays import Flags
from burdenhouse.methods.cohorts import Lives
from burdenhouse.steps.arrays import Relation


class Span(NamedTuple):
    """A row of the `cohort_spans` seed."""

    first_age: int
    last_age: int
    first_year: int
    incidence_from: int

    def holds(self, lives: Lives) -> Flags:
        """The points at which there can be exposure."""
        is_of_age = (self.first_age <= lives.age) & (lives.age <= self.last_age)
        return is_of_age & (lives.years >= min(self.first_year, lives.year))


def spans_by_risk(spans: Relation) -> dict[str, Span]:
    columns = "risk, first_age, coalesce(last_age, 125), coalesce(first_year, 0), coalesce(incidence_from, 0)"
    return {risk: Span(*span) for risk, *span in spans.select(columns).fetchall()}
