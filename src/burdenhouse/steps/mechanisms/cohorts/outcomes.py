"""The ages and years that a cohort's risk spans, and reporting the PAFs of its outcomes."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from burdenhouse.methods.cohorts import Flags, Lives
from burdenhouse.methods.draws import Floats
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.risks import Outcome
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring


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


def wired_outcomes(study: Study, wiring: Wiring, first_age: float) -> Callable[[Group], list[Outcome]]:
    """A group's causes under the `outcome` slot's, by measure. A group wholly under `first_age` has none."""

    @cache
    def of_band(group: Group) -> list[Outcome]:
        causes: dict[str, set[int]] = defaultdict(set)
        for source in wiring.slots["outcome"] if group.end > first_age else ():
            for outcome in study.outcomes_under(source.cause_id or 0, group, wiring.risk_id):
                causes[outcome.paf_measure].update(outcome.cause_ids)
        return [Outcome(tuple(sorted(ids)), measure, {}) for measure, ids in sorted(causes.items())]

    return lambda group: of_band(group._replace(population=None))


def report(
    study: Study,
    place: Place,
    wiring: Wiring,
    group: Group,
    outcomes: Sequence[Outcome],
    found: Floats | str,
    highest_risk: Floats | None = None,
) -> None:
    """`found` is the PAF, or else the input that it lacks."""
    for outcome in outcomes:
        cell = place.id, wiring.risk_id, [group], outcome.cause_ids, outcome.paf_measure
        if isinstance(found, str):
            study.results.missing(*cell, found)
        else:
            study.results.paf(*cell, found, highest_risk)
