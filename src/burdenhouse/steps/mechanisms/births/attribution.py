"""The PAFs of low birthweight and short gestation, together and apart."""

from collections import defaultdict

import numpy as np

from burdenhouse.methods.births.pafs import joint_paf, marginal_paf
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.births.inputs import AXES, Tables
from burdenhouse.steps.mechanisms.births.newborns import Births, Newborns
from burdenhouse.steps.mechanisms.births.pollution import Pollution
from burdenhouse.steps.mechanisms.births.surfaces import LABELS
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study


def birth_grid(study: Study, tables: Tables) -> None:
    for wiring in study.wirings():
        births = Births(study, wiring, tables)
        pollution = Pollution(births, tables)
        has_grid = births.has_exposure and not births.surfaces.is_generic
        is_unpaired = births.study.given.has(wiring.risk_id) and not births.surfaces.is_generic
        if births.surfaces.grid is None and (has_grid or pollution.is_called or is_unpaired):
            message = f"it has no relative risks by bin, which every cause but preterm birth needs. {LABELS}."
            study.results.note(wiring.risk_id, message)
        attribution = _Attribution(births)
        for place in study.places() if has_grid or pollution.is_called else ():
            newborns = Newborns(births, place)
            if has_grid:
                attribution.of_preterm(place)
                for group in newborns.groups:
                    attribution.on_grid(newborns, group)
            if pollution.is_called:
                pollution.attribute(newborns)


class _Attribution:
    def __init__(self, births: Births) -> None:
        self.births, self.results = births, births.study.results
        self.parent_id = births.wiring.risk_id
        self.child_ids = [births.wiring[f"{axis}_risk"].risk_id for axis in AXES]
        supplied = births.study.read("int_pairs").filter("kind = 'supplied'")
        self.supplied = set(supplied.select("risk_id, cause_id").fetchall())

    def of_preterm(self, place: Place) -> None:
        """It is wholly attributed, at all ages, whatever relative risks the grid has for it."""
        for risk_id in (self.parent_id, *self.child_ids):
            alike = defaultdict(list)
            for group in place.groups:
                for measure, causes in self.births.preterm(group).items():
                    if open_causes := self._open(risk_id, causes):
                        alike[tuple(open_causes), measure].append(group)
            for (cause_ids, measure), groups in alike.items():
                self.results.paf(place.id, risk_id, groups, cause_ids, measure, np.ones(1))

    def on_grid(self, newborns: Newborns, group: Group) -> None:
        place, surfaces = newborns.place, self.births.surfaces.of(group)
        risk_ids, shares, lacks = (self.parent_id, *self.child_ids), None, ""
        try:
            if surfaces:
                cohort = newborns.cohort(group)
                shares = cohort.shares()
                for each, share in zip(cohort.grid.bins, shares, strict=True) if cohort.hazards else ():
                    self.results.exposure(
                        place.id, self.parent_id, [group], Quantity(share, category=each.label)
                    )
        except LackingError as error:
            lacks = str(error)
        for surface in surfaces:
            for axis, risk_id in enumerate(risk_ids, start=-1):
                paf, highest = None, None
                if shares is not None and risk_id == self.parent_id:
                    paf, highest = joint_paf(shares, surface.risks), surface.highest
                elif shares is not None:
                    paf = marginal_paf(cohort.grid, shares, surface.risks, axis)
                for measure, causes in surface.causes.items():
                    cause_ids = self._open(
                        risk_id, set(causes) - self.births.preterm(group).get(measure, set())
                    )
                    if cause_ids and paf is None:
                        self.results.missing(place.id, risk_id, [group], cause_ids, measure, lacks)
                    elif cause_ids and paf is not None:
                        self.results.paf(place.id, risk_id, [group], cause_ids, measure, paf, highest)

    def _open(self, risk_id: int, cause_ids: set[int]) -> list[int]:
        """Those whose PAF the study does not give in another way."""
        if risk_id == self.parent_id:
            return sorted(each for each in cause_ids if (risk_id, each) not in self.supplied)
        return sorted(each for each in cause_ids if not self.births.study.risks.is_given(risk_id, each))
