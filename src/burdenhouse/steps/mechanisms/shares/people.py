"""Whom a share is defined for, and which groups have the same inputs."""

from collections.abc import Iterator, Sequence
from typing import Any

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group, overlap
from burdenhouse.steps.mechanisms.quantities import fingerprint
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Source, Study, Wiring

Inputs = dict[str, Quantity]
# Shares that were modelled apart miss 1 by less than this. A wider gap suggests another denominator.
_USUAL_GAP = 0.2


class Limits:
    def __init__(self, limits: Relation) -> None:
        self._rows = {row["subject"]: row for row in rows_of(limits)}

    def reach(self, subject: str, group: Group) -> bool:
        """Whether it is defined for any of the group."""
        row = self._rows.get(subject)
        return row is None or overlap(Group(row["sex"], row["age_start"], row["age_end"]), group)

    def needs_one_sex(self, subject: str, group: Group) -> bool:
        return group.sex == BOTH and subject in self._rows and self._rows[subject]["sex"] != BOTH


class Deriver:
    """Finds the groups whose categories are to be derived. The study's own categories come first."""

    def __init__(self, study: Study, limits: Relation) -> None:
        self._study, self._limits = study, Limits(limits)

    def alike(self, place: Place, wiring: Wiring) -> Iterator[tuple[list[Group], Inputs]]:
        """The groups that have the same draws of the wiring's indicators, with those that they have."""
        is_given = self._study.given.has
        sources = [each for slot in wiring.slots.values() for each in slot if is_given(each.risk_id)]
        found: dict[tuple[Any, ...], tuple[list[Group], Inputs]] = {}
        for group in place.groups:
            has_own = is_given(wiring.risk_id) and place.exposure(wiring.risk_id, group)
            if self._limits.reach(wiring.risk, group) and not has_own:
                inputs = inputs_of(place, sources, group)
                key = (self._sex(wiring, group), fingerprint(inputs))
                found.setdefault(key, ([], inputs))[0].append(group)
        return iter(found.values())

    def emit(self, place: Place, wiring: Wiring, groups: list[Group], categories: dict[str, Floats]) -> None:
        for category, share in categories.items():
            self._study.results.exposure(place.id, wiring.risk_id, groups, Quantity(share, category=category))

    def lacks(self, wiring: Wiring, groups: list[Group], what: str) -> None:
        """The generic PAFs report the exposure as missing, with the places. This says what would mend it."""
        if any(self._study.risks.outcomes(wiring.risk_id, group, wiring.risk_id) for group in groups):
            self._study.results.note(wiring.risk_id, f"where its exposure is missing, supply {what}.")

    @staticmethod
    def _sex(wiring: Wiring, group: Group) -> str:
        """Ensemble weights may differ by sex."""
        return group.sex if "mean" in wiring.slots else BOTH


def inputs_of(place: Place, sources: Sequence[Source], group: Group) -> Inputs:
    return {source.name: found for source in sources if (found := place.quantity(source, group))}


def can_rescale(study: Study, risk_id: int, shares: Inputs, place: Place, is_whole: bool = True) -> bool:
    """`is_whole` is false where some of the set do not apply, so that the rest need not come near to 1."""
    total, names = sum(float(each.mean.mean()) for each in shares.values()), ", ".join(sorted(shares))
    if total <= 0:
        study.results.fault(risk_id, f"{names} are all 0 in {place.location}. Give shares that sum to 1.")
    elif is_whole and abs(total - 1) > _USUAL_GAP:
        study.results.note(
            risk_id, f"{names} sum to far from 1 in {place.location}, and were rescaled. Check them."
        )
    return total > 0
