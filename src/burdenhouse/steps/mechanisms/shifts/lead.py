"""Lead: in bone it shifts blood pressure, and in a child's blood it lowers IQ."""

from collections import defaultdict
from functools import partial

import numpy as np
from scipy.special import ndtr

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.shifts.intelligence import disability_paf
from burdenhouse.methods.shifts.people import People, most_exposed
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.shifts.blood_lead import BloodLead, Constants, cohort_age
from burdenhouse.steps.mechanisms.shifts.mediators import attribute, pathways_of
from burdenhouse.steps.mechanisms.shifts.reading import (
    Distribution,
    distribution_in,
    distribution_of,
    faulting,
)
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring


def bone_lead(study: Study, pathways: Relation, constants: Relation) -> None:
    wirings = {wiring.risk_id: wiring for wiring in study.wirings()}
    for each in pathways_of(study, pathways):
        bone = _Bone(study, wirings[each.risk_id], Constants(constants))
        attribute(study, each, bone.exposure, bone.tmrel)


def iq_shift(study: Study, constants: Relation) -> None:
    for wiring in study.wirings():
        with faulting(study, wiring.risk_id):
            _Intelligence(study, wiring, Constants(constants)).attribute()


class _Bone:
    def __init__(self, study: Study, wiring: Wiring, constants: Constants) -> None:
        self._study, self._source = study, wiring["bone"]
        self._blood = BloodLead(study, wiring["blood"], constants)
        self._scalar = constants.drawn("bone_lead_per_blood_lead_year", study)

    def tmrel(self, group: Group) -> Floats:
        """The bone lead of a life spent at blood lead's TMREL."""
        supplied = self._study.risks.tmrel(self._source.risk_id, group)
        return self._scalar * self._blood.tmrel(group) * cohort_age(group) if supplied is None else supplied

    def exposure(self, place: Place, group: Group) -> Distribution | str:
        study, bone_id = self._study, self._source.risk_id
        if place.exposure(bone_id, group):
            return distribution_in(study, place, bone_id, group)
        if (index := self._blood.cumulative(place, group)) is None:
            return f"{self._source.name}, or {self._blood.lacks},"
        sd = self._scalar * index.sd if index.sd is not None and index.sd.any() else None
        bone = Quantity(self._scalar * index.mean, sd)
        study.results.exposure(place.id, bone_id, [group], bone)
        if place.is_changed(self._source):
            return distribution_in(study, place, bone_id, group)
        return distribution_of(study, bone_id, group, bone)


class _Intelligence:
    def __init__(self, study: Study, wiring: Wiring, constants: Constants) -> None:
        self._study, self._wiring, self._iq_sd = study, wiring, constants["iq_sd"]
        self._blood = BloodLead(study, wiring["blood"], constants)
        self._usual_threshold = (constants["disability_iq"] - constants["iq_mean"]) / self._iq_sd
        self._outcomes = partial(study.outcomes_under, wiring["cause"].cause_id or 0, risk_id=wiring.risk_id)

    def attribute(self) -> None:
        study, blood_id = self._study, self._wiring["blood"].risk_id
        cells = defaultdict(list)
        outcomes: dict[Group, bool] = {}
        for place in study.places():
            for group in (each.in_any_place for each in place.groups):
                if group not in outcomes:
                    outcomes[group] = bool(self._outcomes(group))
                if not outcomes[group]:
                    continue
                if (blood := self._blood.in_childhood(place, group)) is None:
                    self._miss(place.id, group, self._blood.lacks)
                else:
                    spread = distribution_of(study, blood_id, group, blood)
                    cells[group].append((place.id, spread, self._prevalence(place, group)))
        for group in sorted(cells):
            self._attribute_group(group, cells.pop(group))

    def _attribute_group(self, group: Group, cells: list[tuple[int, Distribution, Floats]]) -> None:
        study, wiring = self._study, self._wiring
        shift = study.risks.shift(wiring["blood"].risk_id, wiring["loss"].risk_id, group)
        if shift is None:
            for place_id, *_ in cells:
                self._miss(
                    place_id, group, f"rows in `shifts` towards {wiring['loss'].name} for some sexes or ages"
                )
            return
        tmrel, outcomes = self._blood.tmrel(group), self._outcomes(group)
        at_tmrel = shift.at(tmrel)

        def loss_at(levels: Floats) -> Floats:
            return (shift.at(np.maximum(levels, tmrel)) - at_tmrel) / self._iq_sd

        populations = [spread.people(tmrel, "high") for _, spread, _ in cells]
        highest_loss = loss_at(np.full_like(tmrel, most_exposed(populations, "high")))
        if highest_loss.mean() < -1e-9:
            study.results.note(
                wiring.risk_id, f"its {wiring['loss'].name} is negative. Give a loss as a positive `val`."
            )
        highest_risk = ndtr(self._usual_threshold + highest_loss) / ndtr(self._usual_threshold)
        for (place_id, _, prevalence), people in zip(cells, populations, strict=True):
            paf = disability_paf(People(loss_at(people.levels), people.shares), prevalence)
            for cause_ids, measure, _ in outcomes:
                study.results.paf(place_id, wiring.risk_id, [group], cause_ids, measure, paf, highest_risk)

    def _prevalence(self, place: Place, group: Group) -> Floats:
        source = self._wiring["prevalence"]
        if supplied := place.quantity(source, group):
            return supplied.mean
        usual = ndtr(self._usual_threshold)
        message = (
            f"where `exposure` has no {source.name}, it is taken as {usual:.1%}, as IQ's own scale implies."
        )
        self._study.results.note(self._wiring.risk_id, message)
        return np.full(self._study.sampler.width, usual)

    def _miss(self, place_id: int, group: Group, lacks: str) -> None:
        for cause_ids, measure, _ in self._outcomes(group):
            self._study.results.missing(place_id, self._wiring.risk_id, [group], cause_ids, measure, lacks)
