"""The grid's relative risks: its bins, and a surface over them for each outcome."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.births.grid import Bin, Grid, GridError, read_bin
from burdenhouse.methods.births.pafs import from_tmrel
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.study import Study

LABELS = "Label each like '38-40 wk, 3500-4000 g'"


class Surface(NamedTuple):
    #: [bins, draws], measured from the TMREL.
    risks: Floats
    highest: Floats
    #: The causes that it holds for, by the measure of their PAF.
    causes: dict[str, list[int]]


class Surfaces:
    """`grid` is None unless the risk's relative risks are for bins, and are sound."""

    def __init__(self, study: Study, risk_id: int, tmrel: Bin, last_age: float) -> None:
        self._study, self._risk_id = study, risk_id
        self._by_group: dict[int, list[Surface]] = {}
        functions = study.read("int_risk_functions").filter(f"risk_id = {risk_id}")
        rows = functions.select("function_id, category_key, age_end, record_ids[1]").fetchall()
        self._records = {function_id: record_id for function_id, _, _, record_id in rows}
        self._bins = {key: read_bin(key) for _, key, _, _ in rows}
        #: Whether the study has relative risks with categories of its own, or a curve.
        self.is_generic = bool(rows) and not any(self._bins.values())
        self.grid: Grid | None = None
        if not any(self._bins.values()):
            return
        if unread := [function_id for function_id, key, _, _ in rows if not self._bins[key]]:
            self._fault(f"some of its relative risks are for bins, but not these. {LABELS}.", unread)
        elif too_old := [function_id for function_id, _, end, _ in rows if end > last_age]:
            self._fault("these hold past the neonatal period. Give them for 0-6 days and 7-27 days.", too_old)
        else:
            try:
                self.grid = Grid(filter(None, self._bins.values()), tmrel)
            except GridError as error:
                self._fault(f"in its relative risks, {error}.", list(self._records))

    def of(self, group: Group) -> list[Surface]:
        if group.id not in self._by_group:
            self._by_group[group.id] = self._read(self.grid, group) if self.grid else []
        return self._by_group[group.id]

    def _read(self, grid: Grid, group: Group) -> list[Surface]:
        found: dict[tuple[int, ...], Surface] = {}
        for outcome in self._study.risks.outcomes(self._risk_id, group, self._risk_id):
            counts = Counter(self._bins[key] for key in outcome.function_ids)
            if odd := [each for each in grid.bins if counts[each] != 1]:
                self._fault(
                    f"these relative risks give the bin {odd[0].label} {counts[odd[0]]} times. "
                    "Give each bin once for every cause, sex and age.",
                    list(outcome.function_ids.values()),
                )
                continue
            by_bin = {self._bins[key]: function_id for key, function_id in outcome.function_ids.items()}
            ids = tuple(by_bin[each] for each in grid.bins)
            if ids not in found:
                given = np.array([self._study.risks.points(each)[1][0] for each in ids], dtype=np.float64)
                risks = from_tmrel(grid, given)
                found[ids] = Surface(risks, risks.max(axis=0), {})
            found[ids].causes.setdefault(outcome.paf_measure, []).extend(outcome.cause_ids)
        return list(found.values())

    def _fault(self, message: str, function_ids: list[int]) -> None:
        self._study.results.fault(self._risk_id, message, filter(None, map(self._records.get, function_ids)))
