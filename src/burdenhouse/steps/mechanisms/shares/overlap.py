"""The PAFs of risks that go together, from unadjusted relative risks and a joint distribution."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.shares.overlap import OverlapError, adjusted_risks
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.mechanisms.bands import Group, most_specific
from burdenhouse.steps.mechanisms.quantities import lists_everyone
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Study

REFERENCE = "none"
#: By category. Text in its place says what is lacking.
Adjusted = dict[str, Floats] | str
#: A risk, some of its causes, the measure of their PAF and their relative risks.
Pair = tuple[int, list[int], str, Adjusted]


def overlap(study: Study, joint: Relation, columns: Sequence[str]) -> None:
    """`columns` of `joint` hold the categories of each risk."""
    if not study.wirings():
        return
    adjuster, pairs = _Adjuster(study, joint, columns), {}
    for place in study.places():
        for group in place.groups:
            if group.id not in pairs:
                pairs[group.id] = adjuster.pairs(group)
            for risk_id, cause_ids, measure, risks in pairs[group.id]:
                cell = (place.id, risk_id, [group], cause_ids, measure)
                if isinstance(risks, str):
                    study.results.missing(*cell, risks)
                elif (mean := _mean_risk(place.exposure(risk_id, group), risks)) is None:
                    study.results.missing(*cell, f"exposure in the categories {', '.join(risks)}")
                else:
                    study.results.paf(*cell, 1 - 1 / mean, np.max(list(risks.values()), axis=0))


def _mean_risk(exposure: dict[str, Quantity], risks: dict[str, Floats]) -> Floats | None:
    if exposure.keys() - risks.keys() or (
        risks.keys() - exposure.keys() - {REFERENCE} and not lists_everyone(exposure)
    ):
        return None
    return 1 + np.sum([each.mean * (risks[key] - 1) for key, each in exposure.items()], axis=0)


class _Adjuster:
    """Each slot is named for its column of the joint distribution."""

    def __init__(self, study: Study, joint: Relation, columns: Sequence[str]) -> None:
        self.study, self.rows = study, rows_of(joint)
        self.columns = list(columns)
        self.wirings = {slot: wiring for wiring in study.wirings() for slot in wiring.slots}
        self.solved: dict[Any, list[Adjusted]] = {}

    def pairs(self, group: Group) -> list[Pair]:
        by_cause: dict[tuple[int, str], dict[str, Any]] = defaultdict(dict)
        for slot, wiring in self.wirings.items():
            risk_id = wiring[slot].risk_id
            for pair, function_ids in self.study.risks.functions_by_pair(risk_id, group, risk_id).items():
                by_cause[pair][slot] = function_ids
        found: list[Pair] = []
        for (cause_id, measure), functions in sorted(by_cause.items()):
            adjusted = self._adjusted(most_specific(self.rows, group), functions)
            for slot, risks in zip(self.columns, adjusted, strict=True):
                if slot in functions and not self.study.risks.is_given(self.wirings[slot].risk_id, cause_id):
                    found.append((self.wirings[slot].risk_id, [cause_id], measure, risks))
        return found

    def _adjusted(self, rows: list[Row], functions: dict[str, dict[str, int]]) -> list[Adjusted]:
        if not rows:
            return ["rows in `growth_overlap` for the ages of its unadjusted relative risks"] * len(
                self.columns
            )
        if absent := [slot for slot in self.columns if slot not in functions]:
            return [f"unadjusted relative risks of {' and '.join(absent)} (1 for none)"] * len(self.columns)
        key = (rows[0]["record_id"], *(tuple(functions[slot].values()) for slot in self.columns))
        if key not in self.solved:
            record_ids = [row["record_id"] for row in rows]
            self.study.results.used.update(record_ids)
            try:
                self.solved[key] = self._solve(rows, functions)
            except OverlapError as error:
                message = (
                    f"its relative risks cannot be adjusted: {error}. Mend `growth_overlap`, or the risks."
                )
                self.study.results.fault(self.wirings[self.columns[0]].risk_id, message, record_ids)
                self.solved[key] = ["a usable `growth_overlap`"] * len(self.columns)
        return self.solved[key]

    def _solve(self, rows: list[Row], functions: dict[str, dict[str, int]]) -> list[Adjusted]:
        names, observed = [], []
        for slot in self.columns:
            given = {key: self.study.risks.points(each)[1][0] for key, each in functions[slot].items()}
            reference = given.pop(REFERENCE, np.ones(self.study.sampler.width))
            if given.keys() != {row[slot] for row in rows} - {REFERENCE}:
                raise OverlapError(f"the two tables have different categories of {slot}")
            names.append([REFERENCE, *given])
            observed.append(np.array([reference, *given.values()]) / reference)
        categories = [
            [own.index(row[slot]) for row in rows] for slot, own in zip(self.columns, names, strict=True)
        ]
        shares, interactions = (np.array([row[name] for row in rows]) for name in ("val", "interaction"))
        adjusted = adjusted_risks(np.array(categories), shares, interactions, observed)
        return [dict(zip(own, risks, strict=True)) for own, risks in zip(names, adjusted, strict=True)]
