"""A risk's PAF of each kind of fracture: from the study's relative risks, or the printed ones per SD."""

from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.draws import ratio_draws
from burdenhouse.methods.risk_functions import LogLinear, relative_risk_at
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.reallocation.finished import Finding, generic_paf, whole_exposure
from burdenhouse.steps.mechanisms.rows import has_rows, rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

# The TMREL is a 99th percentile, some 2 to 5 SDs from a mean. Further than this, the units must differ.
_MOST_SDS = 10


class FracturePafs:
    def __init__(self, study: Study, wiring: Wiring, per_sd: Relation) -> None:
        self._study, self._wiring, self._risk_id = study, wiring, wiring.risk_id
        self._fractures = {
            source.cause_id: study.cause_name(source.cause_id)
            for source in wiring.slots["fracture"]
            if source.cause_id
        }
        own = study.read("int_risk_functions").filter(f"risk_id = {self._risk_id}").select("cause_id")
        self._own_ids = {cause_id for (cause_id,) in own.fetchall()} & self._fractures.keys()
        printed = {row["cause"]: row for row in rows_of(per_sd) if row["risk"] == wiring.risk}
        self._printed = {
            cause_id: printed[name]
            for cause_id, name in self._fractures.items()
            if name in printed and cause_id not in self._own_ids and self._wants_printed()
        }
        self._function_ids: dict[tuple[int, int, str], dict[str, int]] = {}
        self._place_id = 0
        self._found: dict[tuple[int, int, frozenset[int]], Finding] = {}

    @property
    def applies(self) -> bool:
        return bool(self._own_ids or self._printed)

    def at(self, place: Place, group: Group, measure: str) -> dict[int, Floats | str]:
        """By the id of each fracture that has a relative risk there."""
        if place.id != self._place_id:
            self._place_id, self._found = place.id, {}
        pafs = {}
        for cause_id in self._fractures:
            if (pair := (cause_id, group.id, measure)) not in self._function_ids:
                self._function_ids[pair] = self._study.risks.given_for(
                    self._risk_id, cause_id, group, measure
                )
            function_ids = self._function_ids[pair]
            if (key := (cause_id, group.id, frozenset(function_ids.values()))) not in self._found:
                self._found[key] = (
                    self._own(place, group, function_ids)
                    if function_ids
                    else self._per_sd(place, group, self._printed.get(cause_id))
                )
            if (paf := self._found[key]) is not None:
                pafs[cause_id] = paf
        return pafs

    def _wants_printed(self) -> bool:
        """A risk that the study gives in the generic way takes them only if their SD is supplied too."""
        is_given = self._study.given.has
        is_generic = has_rows(self._study.read("int_pairs").filter(f"risk_id = {self._risk_id}"))
        return is_given(self._wiring["reference_sd"].risk_id) or (is_given(self._risk_id) and not is_generic)

    def _own(self, place: Place, group: Group, function_ids: dict[str, int]) -> Floats | str:
        category = self._wiring["exposure"].category.lower()
        if category not in function_ids or not category:
            exposure = whole_exposure(place, self._risk_id, group)
        else:
            # The risk is binary: people in categories with no relative risk, such as former smokers, have 1.
            listed = place.exposure(self._risk_id, group)
            if absent := sorted(function_ids.keys() - listed.keys()):
                return f"exposure in the category `{absent[0]}`"
            exposure = {key: listed[key] for key in function_ids}
        return generic_paf(self._study, self._risk_id, group, exposure, function_ids)

    def _per_sd(self, place: Place, group: Group, printed: dict[str, Any] | None) -> Finding:
        """RR = printed ^ (distance to the harmful side of the TMREL / reference SD)."""
        if printed is None or group.end <= printed["age_start"]:
            return None
        if group.start < printed["age_start"]:
            return f"burden in groups that part at age {printed['age_start']:g}"
        source = self._wiring["reference_sd"]
        exposure, unit = whole_exposure(place, self._risk_id, group), place.quantity(source, group)
        tmrel = self._study.risks.tmrel(self._risk_id, group)
        # Each band's share of people, and its level and spread. A mean is one band that holds everyone.
        bands = [
            (each.mean, Quantity(each.level)) if key and each.level is not None else (1.0, each)
            for key, each in exposure.items()
            if not key or each.level is not None
        ]
        lacks = {
            "exposure (a mean, or bands with a `level`)": not bands or len(bands) < len(exposure),
            f"`{source.name}`": unit is None,
            "a `tmrel`": tmrel is None,
        }
        if unit is None or tmrel is None or any(lacks.values()):
            return " and ".join(name for name, is_lacking in lacks.items() if is_lacking)
        if not all(_share_a_unit(band, tmrel, unit.mean) for _, band in bands):
            message = f"its exposure, TMREL and `{source.name}` cannot be in one unit in {place.location}."
            mend = f"Give all in {self._study.members[source.risk_id]['unit']}."
            self._study.results.fault(self._risk_id, f"{message} {mend}")
            return "usable exposure"
        slope = self._ln_risk(printed) / unit.mean
        excess = np.sum(
            [share * (self._risk(band, group, slope, tmrel) - 1) for share, band in bands], axis=0
        )
        return excess / (1 + excess)

    def _risk(self, band: Quantity, group: Group, slope: Floats, tmrel: Floats) -> Floats:
        harmful = self._study.members[self._risk_id]["harmful"]
        function = LogLinear(-slope if harmful == "low" else slope)
        if band.sd is None or not band.sd.all():
            return relative_risk_at(function, band.mean[None], tmrel, harmful)[0]
        shape = self._study.risks.ensemble(self._risk_id, group.sex)
        return mean_relative_risks(shape, band.mean[None], band.sd[None], [function], tmrel, harmful)[0, 0]

    def _ln_risk(self, printed: dict[str, Any]) -> Floats:
        val, lower, upper = (np.array([printed[name]]) for name in ("val", "lower", "upper"))
        scores = self._study.sampler.normal_scores([f"relative risk|{printed['risk']}|{printed['cause']}"])
        return np.log(ratio_draws(val, lower, upper, scores)[0])


def _share_a_unit(band: Quantity, tmrel: Floats, unit: Floats) -> bool:
    reach = max(abs(band.mean.mean() - tmrel.mean()), 0 if band.sd is None else 3 * band.sd.mean())
    is_positive = band.mean.min() > 0 and unit.min() > 0
    return bool(is_positive and reach <= _MOST_SDS * unit.mean() and unit.mean() < tmrel.mean() / 2)
