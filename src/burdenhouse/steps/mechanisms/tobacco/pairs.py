"""Which curves hold for each group and cause of smoking, and whether they can be used."""

from collections import defaultdict
from typing import NamedTuple

from burdenhouse.methods.tobacco.risk import fades
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.study import Source, Study, Wiring


class Pair(NamedTuple):
    """Causes that share their curves. A curve that is not given is None."""

    cause_ids: tuple[int, ...]
    paf_measure: str
    dose: Source | None
    dose_function_id: int | None
    former_function_id: int | None


class Pairs:
    def __init__(self, study: Study, wiring: Wiring) -> None:
        self._study, self._wiring = study, wiring
        functions = study.read("int_risk_functions").select(
            "function_id, form, levels[1], levels[-1], record_ids"
        )
        self._functions = {function_id: rest for function_id, *rest in functions.fetchall()}
        self._of_group: dict[int, list[Pair]] = {}
        self.has_fault = False
        ids = [wiring.risk_id, *(source.risk_id for source in wiring.slots["dose"])]
        tmrels = study.read("stg_tmrel").filter(f"risk_id in {ids} and upper > 0").select("record_id")
        if records := [record_id for (record_id,) in tmrels.fetchall()]:
            study.results.note(
                wiring.risk_id, "dose curves are measured from 0, not from this TMREL.", records
            )

    def of(self, group: Group) -> list[Pair]:
        if group.id not in self._of_group:
            self._of_group[group.id] = self._find(group)
        return self._of_group[group.id]

    def check_reach(self, function_id: int, source: Source, highest_mean: float) -> None:
        form, _, last, _ = self._functions[function_id]
        if form == "curve" and highest_mean > last:
            message = f"a curve of {source.name} ends at {last:g}, below some means, and is taken as flat."
            self._study.results.note(self._wiring.risk_id, message, self._records(function_id)[:1])

    def _find(self, group: Group) -> list[Pair]:
        years_quit = self._wiring["years_quit"]
        curves: dict[tuple[int, str], dict[Source, int]] = defaultdict(dict)
        for source in (*self._wiring.slots["dose"], years_quit):
            for outcome in self._study.risks.outcomes(source.risk_id, group, source.risk_id):
                for cause_id in outcome.cause_ids:
                    for function_id in outcome.function_ids.values():
                        if self._is_usable(function_id, source, cause_id):
                            curves[cause_id, outcome.paf_measure][source] = function_id
        causes = defaultdict(list)
        for (cause_id, measure), found in sorted(curves.items()):
            former = found.pop(years_quit, None)
            if len(found) > 1:
                cause, names = (
                    self._study.cause_name(cause_id),
                    " and ".join(each.name for each in found),
                )
                self._fault(f"{cause} has curves for both {names}. Keep one.", *found.values())
            causes[measure, *next(iter(found.items()), (None, None)), former].append(cause_id)
        return [Pair(tuple(cause_ids), *rest) for rest, cause_ids in causes.items()]

    def _is_usable(self, function_id: int, source: Source, cause_id: int) -> bool:
        risks, (form, first, _, _) = self._study.risks, self._functions[function_id]
        if risks.is_given(self._wiring.risk_id, cause_id):
            message = (
                "some causes have relative risks or PAFs of its own, which are used in place of these curves."
            )
            self._study.results.note(self._wiring.risk_id, message, self._records(function_id)[:1])
            return False
        is_former = source == self._wiring["years_quit"]
        if form == "category" or (is_former and form != "curve"):
            fault = f"{source.name} needs a curve. Give each relative risk a `level`."
        elif form == "curve" and first > 0:
            fault = f"a curve of {source.name} starts above 0. Add its point at level 0."
        elif is_former and not fades(risks.points(function_id)[1]):
            fault = (
                f"a curve of {source.name} moves away from 1. Give the risks against never smokers,"
                " starting from that of a current smoker."
            )
        else:
            return True
        self._fault(fault, function_id)
        return False

    def _fault(self, message: str, *function_ids: int) -> None:
        self.has_fault = True
        records = [record_id for function_id in function_ids for record_id in self._records(function_id)]
        self._study.results.fault(self._wiring.risk_id, message, records)

    def _records(self, function_id: int) -> list[int]:
        return [*filter(None, self._functions[function_id][-1])]
