"""The dose-response curves of drinking, on one set of levels."""

from typing import NamedTuple

import numpy as np

from burdenhouse.methods.alcohol import DoseCurves
from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.risks import Outcome
from burdenhouse.steps.mechanisms.study import Study, Wiring

_MOST_LEVELS = 201
# No relative risk of drinking comes near this.
_HIGHEST_LN_RISK = np.log(1e6)


class GroupCurves(NamedTuple):
    #: Those that get a PAF, and those that weight the TMREL: with the pairs that are given in another way.
    outcomes: list[Outcome]
    weighted: list[Outcome]
    #: In the order of the curves.
    function_ids: tuple[int, ...]
    curves: DoseCurves

    def position(self, outcome: Outcome) -> int:
        return self.function_ids.index(outcome.function_ids[""])


def curves_by_group(
    study: Study, wiring: Wiring, highest: float, groups: list[Group]
) -> dict[int, GroupCurves]:
    """For the groups that have any. There are none if the relative risks are at fault."""
    dose_id, risks = wiring["dose"].risk_id, study.risks
    if (levels := _levels(study, wiring, highest)) is None:
        return {}
    zero = np.zeros(study.sampler.width, study.sampler.dtype)
    stacks: dict[tuple[int, ...], DoseCurves] = {}
    found = {}
    for group in groups:
        weighted = risks.outcomes(dose_id, group, dose_id)
        if ids := tuple(sorted({outcome.function_ids[""] for outcome in weighted})):
            if ids not in stacks:
                doses = (levels[:, None] + zero).astype(zero.dtype)
                stacks[ids] = DoseCurves(
                    levels, np.stack([risks.at(each, doses, zero, "both") for each in ids])
                )
            found[group.id] = GroupCurves(
                risks.outcomes(dose_id, group, wiring.risk_id), weighted, ids, stacks[ids]
            )
    if groups and not found:
        message = (
            f"no cause and age with burden has a curve under `{wiring['dose'].name}` in `relative_risks`."
        )
        study.results.note(wiring.risk_id, message)
    return found


def _levels(study: Study, wiring: Wiring, highest: float) -> Floats | None:
    """The curves' own points, or even steps if these are too many or a risk is log-linear."""
    name, results = wiring["dose"].name, study.results
    functions = study.read("int_risk_functions").filter(f"risk_id = {wiring['dose'].risk_id}")
    points, is_even, is_sound = {0.0, highest}, False, True
    for form, levels, vals, per, ids in functions.select("form, levels, vals, per, record_ids").fetchall():
        record_ids = list(filter(None, ids))
        if form == "category" or (per and abs(np.log(vals[0]) / per) * highest > _HIGHEST_LN_RISK):
            results.fault(
                wiring.risk_id, f"the risks of `{name}` need a `level` or `per`, in g/day.", record_ids
            )
            is_sound = False
        elif form == "log-linear":
            is_even = True
        else:
            points.update(level for level in levels if 0 < level < highest)
            if levels[-1] < highest:
                message = f"some curves end before {highest:g} g/day, and are taken as flat from there."
                results.note(wiring.risk_id, message, record_ids[-1:])
    if not is_sound:
        return None
    if len(points) > _MOST_LEVELS:
        return np.linspace(0, highest, _MOST_LEVELS)
    # Rounding merges points too near to each other for the slope between them to be known.
    even = np.linspace(0, highest, _MOST_LEVELS if is_even else 0)
    return np.unique(np.round([*points, *even], 4))
