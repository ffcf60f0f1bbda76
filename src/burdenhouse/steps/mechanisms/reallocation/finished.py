"""The PAFs that are reallocated: another mechanism's, or generic ones."""

from collections.abc import Mapping, Sequence

from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.outcomes import report
from burdenhouse.steps.mechanisms.risks import Outcome
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

#: A PAF's draws, or the name of the input that it lacks. None where the pair does not apply.
Finding = Floats | str | None


def recall_for_reallocation(study: Study, earlier: Sequence[Relation], measured_causes: Relation) -> None:
    """Of other parts' results, which can be large, read only what may be reallocated."""
    roots = {cause_id for (cause_id,) in measured_causes.fetchall()}
    cause_ids = [cause_id for cause_id, ancestors in study.ancestors.items() if ancestors & roots]
    risk_ids = [risk_id for risk_id, member in study.members.items() if member["owner_id"] is None]
    wanted = (
        f"(kind = 'paf' and list_has_any(cause_ids, {cause_ids}::integer[]))"
        f" or (kind = 'exposure' and list_contains({risk_ids}, risk_id))"
    )
    for relation in earlier:
        study.results.recall(relation, wanted)


def whole_exposure(place: Place, risk_id: int, group: Group) -> dict[str, Quantity]:
    """None of it, if the group lacks a category that its place has elsewhere and not everyone is listed."""
    exposure = place.exposure(risk_id, group)
    return {} if place.absent_categories(risk_id, exposure) else exposure


def generic_paf(
    study: Study,
    risk_id: int,
    group: Group,
    exposure: Mapping[str, Quantity],
    function_ids: Mapping[str, int],
) -> Floats | str:
    if not exposure:
        return "exposure"
    try:
        mean = study.risks.generic_mean(risk_id, group, exposure, function_ids)
    except ValueError as error:
        study.results.fault(risk_id, str(error))
        return "usable relative risks"
    return "a TMREL, or a relative risk for each category," if mean is None else 1 - 1 / mean


class FinishedPafs:
    """One risk's. Its `curves` slot names the indicator, if any, whose mechanism gives it PAFs."""

    def __init__(self, study: Study, wiring: Wiring, without: str = "") -> None:
        self._study, self._risk_id, self._without = study, wiring.risk_id, without
        self._holders = [*(source.risk_id for source in wiring.slots.get("curves", ())), wiring.risk_id]
        self._pairs: dict[int, dict[tuple[int, str], tuple[int, Mapping[str, int]]]] = {}
        self._place_id = 0
        self._generic: dict[tuple[int, frozenset[int]], Floats | str] = {}

    def at(self, place: Place, group: Group, cause_id: int, paf_measure: str) -> Finding:
        study = self._study
        if not (pair := self._pairs_of(group).get((cause_id, paf_measure))):
            return None
        holder, function_ids = pair
        if holder != self._risk_id:
            found = study.results.finished_paf(
                place.id, self._risk_id, group, cause_id, paf_measure, self._without
            )
            return "the inputs of a PAF that is reallocated" if found is None else found
        if place.id != self._place_id:
            self._place_id, self._generic = place.id, {}
        if (key := (group.id, frozenset(function_ids.values()))) not in self._generic:
            exposure = whole_exposure(place, self._risk_id, group)
            self._generic[key] = generic_paf(study, self._risk_id, group, exposure, function_ids)
        return self._generic[key]

    def _pairs_of(self, group: Group) -> dict[tuple[int, str], tuple[int, Mapping[str, int]]]:
        if group.id not in self._pairs:
            self._pairs[group.id] = {
                pair: (holder, ids)
                for holder in self._holders
                for pair, ids in self._study.risks.functions_by_pair(holder, group, self._risk_id).items()
            }
        return self._pairs[group.id]


def write_finding(
    study: Study,
    place: Place,
    risk_id: int,
    group: Group,
    cause_ids: Sequence[int],
    measure: str,
    paf: Finding,
) -> None:
    if paf is not None:
        report(study, place, risk_id, group, [Outcome(tuple(cause_ids), measure, {})], paf)
