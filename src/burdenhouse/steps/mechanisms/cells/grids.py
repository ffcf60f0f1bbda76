"""The PAFs of risks that have grid cells, and of the two risks that share PM2.5's curves.

These pairs are no longer generic anywhere, so a place without cells gets its generic PAF here too.
"""

from collections import defaultdict
from collections.abc import Hashable
from functools import cache

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.cells.pafs import split_paf
from burdenhouse.methods.scenarios import Exposure, changed
from burdenhouse.steps.arrays import Relation, numbers, tables_by
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.cells.bins import ORDER, Bins, draw_bins
from burdenhouse.steps.mechanisms.cells.doses import Doses
from burdenhouse.steps.mechanisms.cells.household import Household
from burdenhouse.steps.mechanisms.cells.people import exposure_of
from burdenhouse.steps.mechanisms.quantities import fingerprint
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.risks import Outcome
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study

#: The most exposed, for the summary exposure value, are at this quantile of the people in the study's cells.
_MOST_EXPOSED = 0.95


def find_grid_pafs(study: Study, bins: Relation, household: Household) -> None:
    by_risk = tables_by(bins, "risk_id", *ORDER)
    for risk_id in {household.risk_id, household.curve_id if household.shares_curves else 0} & by_risk.keys():
        message = f"it cannot have cells. Give them for {study.risk_name(household.base_id)}."
        study.results.fault(risk_id, message, by_risk.pop(risk_id)["record_id"].to_pylist())

    readers = [_Reader(study, risk_id, table) for risk_id, table in by_risk.items()]
    if household.base_id in by_risk or household.is_mapped:
        readers.append(_Reader(study, household.base_id, by_risk.get(household.base_id), household))
    by_place = {risk_id: tables_by(table, "place_year_id", *ORDER) for risk_id, table in by_risk.items()}
    for place in study.places() if readers else ():
        cells = {}
        for risk_id, tables in by_place.items():
            if place.id in tables:
                name = f"exposure|{study.risk_name(risk_id)}|{place.location}|"
                cells[risk_id] = draw_bins(tables[place.id], study.sampler, name)
                if study.variant:
                    rules = study.variant.rules_for_cells(place.id, risk_id)
                    levels = changed({"": Exposure(cells[risk_id].levels)}, rules)[""].value
                    cells[risk_id] = cells[risk_id]._replace(levels=levels)
                    study.results.settle(place.id, risk_id, place.groups)
                study.results.exposure(place.id, risk_id, place.groups, Quantity(cells[risk_id].mean))
        for reader in readers:
            reader.add_pafs(place, cells.get(reader.risk_id))

    for risk_id in by_risk.keys() - {reader.risk_id for reader in readers if reader.has_pairs}:
        study.results.note(
            risk_id,
            "it has grid cells, but no curve or log-linear risk for any cause with burden. Add its rows to a"
            " `relative_risks` table.",
        )


class _Reader:
    """Reads one risk's exposure off its own curves or, with `household`, off those that they share."""

    def __init__(
        self, study: Study, risk_id: int, bins: pa.Table | None, household: Household | None = None
    ) -> None:
        self._study, self.risk_id, self._household = study, risk_id, household
        self._curve_id = household.curve_id if household else risk_id
        self._risk_ids = [self._curve_id]
        if household:
            self._risk_ids += [risk_id, household.risk_id] if household.is_exposed else [risk_id]
        self._highest = self._most_exposed(bins)
        self._pairs = cache(self._pairs_of)
        self._highest_risks: dict[Hashable, Floats] = {}
        self.has_pairs = False

    def add_pafs(self, place: Place, cells: Bins | None) -> None:
        alike: dict[Hashable, tuple[Doses, dict[Hashable, tuple[Outcome, list[Group]]]]] = {}
        lacking: dict[tuple[tuple[int, ...], str, str], list[Group]] = defaultdict(list)
        for group in place.groups:
            outcomes, tmrel = self._pairs(group.in_any_place)
            if not outcomes:
                continue
            try:
                exposure = {} if cells else exposure_of(self._study, place, self.risk_id, group)
                fuels = self._household.exposure(place, group) if self._household else {}
                # Ensemble weights may differ by sex.
                sex = group.sex if any(each.sd is not None for each in exposure.values()) else None
                key = (
                    fingerprint(exposure),
                    fingerprint(fuels),
                    sex,
                    None if tmrel is None else tmrel.tobytes(),
                )
                if key not in alike:
                    excesses = self._household.excesses(fuels) if self._household else []
                    ids = self._curve_id, self.risk_id
                    alike[key] = Doses(self._study, *ids, group, tmrel, cells, exposure, excesses), {}
            except LackingError as lack:
                for outcome in outcomes:
                    lacking[outcome.cause_ids, outcome.paf_measure, str(lack)].append(group)
                continue
            for outcome in outcomes:
                same = *outcome[:2], *outcome.function_ids.items()
                alike[key][1].setdefault(same, (outcome, []))[1].append(group)

        for doses, by_outcome in alike.values():
            pafs: dict[Hashable, Floats] = {}
            for outcome, groups in by_outcome.values():
                functions = tuple(outcome.function_ids.items())
                try:
                    if functions not in pafs:
                        pafs[functions] = doses.paf(outcome.function_ids)
                    self._add(place, groups, outcome, doses, pafs[functions])
                except LackingError as lack:
                    lacking[outcome.cause_ids, outcome.paf_measure, str(lack)] += groups
        for (cause_ids, measure, lacks), groups in lacking.items():
            for risk_id in self._risk_ids:
                self._study.results.missing(place.id, risk_id, groups, cause_ids, measure, lacks)

    def _add(self, place: Place, groups: list[Group], outcome: Outcome, doses: Doses, paf: Floats) -> None:
        pafs, levels = [paf], [self._highest]
        if self._household:
            with_excess = self._highest + self._household.highest_level
            pafs += split_paf(paf, doses.mean, doses.excesses)
            levels = [with_excess, self._highest, with_excess]
        highest = [self._highest_risk(doses, outcome.function_ids[""], level) for level in levels]
        for risk_id, draws, highest_risk in zip(self._risk_ids, pafs, highest, strict=False):
            self._study.results.paf(place.id, risk_id, groups, *outcome[:2], draws, highest_risk)

    def _highest_risk(self, doses: Doses, function_id: int, level: float) -> Floats:
        key = function_id, level, None if doses.tmrel is None else doses.tmrel.tobytes()
        if key not in self._highest_risks:
            self._highest_risks[key] = doses.risk_at(function_id, np.full((1, 1), level))[0]
        return self._highest_risks[key]

    def _pairs_of(self, group: Group) -> tuple[list[Outcome], Floats | None]:
        """The outcomes that have a curve or a log-linear risk, and their TMREL."""
        risks = self._study.risks
        found = [
            each for each in risks.outcomes(self._curve_id, group, self._curve_id) if "" in each.function_ids
        ]
        for risk_id in self._risk_ids[1:]:
            for cause_id in (cause_id for outcome in found for cause_id in outcome.cause_ids):
                if risks.is_given(risk_id, cause_id):
                    cause = self._study.cause_name(cause_id)
                    message = f"{cause} has both a shared curve and values of this risk's own. Keep one."
                    self._study.results.fault(risk_id, message)
        self.has_pairs |= bool(found)
        return found, risks.tmrel(self._curve_id, group) if found else None

    def _most_exposed(self, bins: pa.Table | None) -> float:
        if bins is None:
            given = self._study.read("int_quantities").filter(f"risk_id = {self.risk_id}")
            return float(given.aggregate("max(if(category is null, val, level))").fetchone()[0] or 0)
        val, weight = numbers(bins, "val", "weight")
        is_low = self._study.members[self._curve_id]["harmful"] == "low"
        quantile = 1 - _MOST_EXPOSED if is_low else _MOST_EXPOSED
        return float(val[np.searchsorted(np.cumsum(weight), quantile * weight.sum())])
