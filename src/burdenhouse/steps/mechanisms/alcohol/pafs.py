"""The `drinking` mechanism."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burdenhouse.methods.bands import BOTH
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.alcohol.consumption import Consumption, Drinking
from burdenhouse.steps.mechanisms.alcohol.curves import GroupCurves, curves_by_group
from burdenhouse.steps.mechanisms.alcohol.tmrels import Tmrels
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.rows import rows_of
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

_FEMALE = {"Male": 0.0, "Female": 1.0, BOTH: 0.5}


def drinking(study: Study, constants: Relation, population: Relation, dalys: Relation) -> None:
    constants_of = {row["risk"]: row for row in rows_of(constants)}
    for wiring in study.wirings():
        _Drinkers(study, wiring, constants_of[wiring.risk], population, dalys).write()


class _Drinkers:
    def __init__(
        self,
        study: Study,
        wiring: Wiring,
        constants: Mapping[str, Any],
        population: Relation,
        dalys: Relation,
    ) -> None:
        self._study, self._results, self._wiring, self._constants = study, study.results, wiring, constants
        groups = {group.id: group for place in study.places() for group in place.groups}
        self._curves = curves_by_group(study, wiring, constants["highest_dose"], list(groups.values()))
        self._consumption = Consumption(study, wiring, constants, population)
        self._tmrels = Tmrels(study, wiring, self._curves, dalys)

    def write(self) -> None:
        for place in self._study.places():
            consumption = self._consumption.of(place)
            for group in place.groups:
                drunk = consumption[group.id]
                if isinstance(drunk, Drinking) and drunk.share.any():
                    self._write_dose(place, group, drunk)
                    drunk = self._in_variant(place, group, drunk)
                if (curves := self._curves.get(group.id)) is None:
                    continue
                if isinstance(drunk, str):
                    self._write_missing(place, group, curves, drunk)
                else:
                    self._write_pafs(place, group, drunk, curves)

    def _in_variant(self, place: Place, group: Group, drunk: Drinking) -> Drinking:
        dose = self._wiring["dose"]
        changed = place.is_changed(dose) and place.quantity(dose, group)
        return drunk._replace(grams=changed.mean) if changed else drunk

    def _write_dose(self, place: Place, group: Group, drunk: Drinking) -> None:
        dose, highest = self._wiring["dose"], self._constants["highest_dose"]
        quantity = Quantity(drunk.grams, drunk.grams * self._sd_per_mean(group))
        self._results.exposure(place.id, dose.risk_id, [group], quantity)
        if drunk.grams.mean() > highest:
            message = f"`{dose.name}` averages over {highest:g} g/day in {place.location}. Check the units."
            self._results.note(self._wiring.risk_id, message)
        if group.sex == BOTH:
            message = "for both sexes together, the SD between drinkers is midway between men's and women's."
            self._results.note(self._wiring.risk_id, message)

    def _write_pafs(self, place: Place, group: Group, drunk: Drinking, curves: GroupCurves) -> None:
        # Where nobody drinks, any TMREL gives a PAF of 0.
        tmrel = self._tmrels.at(place, group) if drunk.share.any() else np.zeros_like(drunk.share)
        if isinstance(tmrel, str):
            self._write_missing(place, group, curves, tmrel)
            return
        if drunk.share.any():
            self._results.exposure(place.id, self._wiring["tmrel"].risk_id, [group], Quantity(tmrel))
        pafs = curves.curves.pafs(drunk.share, drunk.grams, self._sd_per_mean(group), tmrel)
        for outcome in curves.outcomes:
            pair, position = (outcome.cause_ids, outcome.paf_measure), curves.position(outcome)
            highest_risk = curves.curves.highest[position]
            self._results.paf(place.id, self._wiring.risk_id, [group], *pair, pafs[position], highest_risk)

    def _write_missing(self, place: Place, group: Group, curves: GroupCurves, lacks: str) -> None:
        for causes, paf_measure, _ in curves.outcomes:
            self._results.missing(place.id, self._wiring.risk_id, [group], causes, paf_measure, lacks)

    def _sd_per_mean(self, group: Group) -> float:
        return (
            self._constants["sd_per_mean"] + self._constants["female_sd_per_mean_excess"] * _FEMALE[group.sex]
        )
