"""The outcomes that a risk is wired to, and reporting their PAFs."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache

from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.risks import Outcome
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring


def wired_outcomes(study: Study, wiring: Wiring, first_age: float) -> Callable[[Group], list[Outcome]]:
    """A group's causes under the `outcome` slot's, by measure. A group wholly under `first_age` has none."""

    @cache
    def of_band(group: Group) -> list[Outcome]:
        causes: dict[str, set[int]] = defaultdict(set)
        for source in wiring.slots["outcome"] if group.end > first_age else ():
            for outcome in study.outcomes_under(source.cause_id or 0, group, wiring.risk_id):
                causes[outcome.paf_measure].update(outcome.cause_ids)
        return [Outcome(tuple(sorted(ids)), measure, {}) for measure, ids in sorted(causes.items())]

    return lambda group: of_band(group.in_any_place)


def report(
    study: Study,
    place: Place,
    risk_id: int,
    group: Group,
    outcomes: Sequence[Outcome],
    found: Floats | str,
    highest_risk: Floats | None = None,
) -> None:
    """`found` is the PAF, or else the input that it lacks."""
    for outcome in outcomes:
        cell = place.id, risk_id, [group], outcome.cause_ids, outcome.paf_measure
        if isinstance(found, str):
            study.results.missing(*cell, found)
        else:
            study.results.paf(*cell, found, highest_risk)
