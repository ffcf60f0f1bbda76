"""A share of a cause's cases, used as its PAF. With rivals, the shares are first rescaled to sum to 1."""

from collections import defaultdict
from functools import cache
from typing import Any

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.shares.nesting import rescaled
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.shares.people import Limits, can_rescale, inputs_of
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring


def direct_shares(study: Study, limits: Relation) -> None:
    wirings, people = study.wirings(), Limits(limits)

    @cache
    def outcomes(cause_id: int, group: Group, risk_id: int) -> list[tuple[tuple[int, ...], str]]:
        return [(each.cause_ids, each.paf_measure) for each in study.outcomes_under(cause_id, group, risk_id)]

    for place in study.places() if wirings else ():
        for wiring in wirings:
            own = wiring["share"]
            alike: dict[Any, list[Group]] = defaultdict(list)
            found: dict[bytes | str, Floats] = {}
            for group in place.groups:
                applies = people.reach(own.name, group)
                if applies and (pairs := outcomes(own.cause_id, group.in_any_place, wiring.risk_id)):
                    paf = _paf(study, place, wiring, group, people)
                    key = paf if isinstance(paf, str) else paf.tobytes()
                    if not isinstance(paf, str):
                        found[key] = paf
                    for pair in pairs:
                        alike[key, pair].append(group)
            for (key, (cause_ids, measure)), groups in alike.items():
                if isinstance(key, str):
                    study.results.missing(place.id, wiring.risk_id, groups, cause_ids, measure, key)
                else:
                    study.results.paf(place.id, wiring.risk_id, groups, cause_ids, measure, found[key])


def _paf(study: Study, place: Place, wiring: Wiring, group: Group, people: Limits) -> Floats | str:
    """The draws, or what is lacking."""
    own, rivals = wiring["share"], wiring.slots.get("rival", [])
    if people.needs_one_sex(own.name, group):
        return f"burden by sex, for {own.name}"
    sources = [own, *(rival for rival in rivals if people.reach(rival.name, group))]
    inputs = inputs_of(place, sources, group)
    if absent := [source.name for source in sources if source.name not in inputs]:
        return ", ".join(absent)
    if not rivals:
        return inputs[own.name].mean.clip(max=1)
    can_rescale(study, wiring.risk_id, inputs, place, is_whole=len(sources) > len(rivals))
    return rescaled([each.mean for each in inputs.values()])[0]
