"""Heat and cold: person-days read off each cause's surface, on either side of the place's TMREL."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.cells.temperature import heat_and_cold
from burdenhouse.methods.draws import ratio_draws
from burdenhouse.methods.evidence.tmrel import minimum_risk_level
from burdenhouse.methods.risk_functions import Curve
from burdenhouse.steps.arrays import Relation, numbers, table_of, tables_by
from burdenhouse.steps.mechanisms.bands import EVERYONE, Group
from burdenhouse.steps.mechanisms.cells.bins import ORDER, draw_bins
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring


@dataclass(eq=False)
class _Climate:
    """A place that has what its PAFs need."""

    location: str
    person_days: float
    #: By surface.
    deaths: Floats
    given_tmrel: Floats | None
    #: Each zone's part of the mean TMREL, and the sum of their parts of the PAFs: [surfaces, 2, draws].
    tmrels: list[Floats] = field(default_factory=list)
    pafs: Floats = field(default_factory=lambda: np.zeros(1))


def find_temperature_pafs(study: Study, bins: Relation, surfaces: Relation) -> None:
    for wiring in study.wirings():
        _Temperature(study, wiring, table_of(surfaces)).run(table_of(bins))


class _Temperature:
    def __init__(self, study: Study, wiring: Wiring, surfaces: pa.Table) -> None:
        self._study, self._wiring = study, wiring
        self._risk_ids = wiring["heat"].risk_id, wiring["cold"].risk_id, wiring.risk_id
        self._zones = tables_by(surfaces, "zone", "cause_id", "level")
        given = set(surfaces["cause_id"].to_pylist())
        # A surface holds for the causes under its own, unless a nearer one is given.
        nearest = {
            cause_id: max(above, key=lambda each: len(study.ancestors[each]))
            for cause_id in {cause_id for cells in study.paf_measures.values() for cause_id, _ in cells}
            if (above := study.ancestors[cause_id] & given)
        }
        #: The causes whose surfaces have burden, and the position among them of each cause with burden.
        self._surface_ids = sorted(set(nearest.values()))
        self._surface_of = {cause_id: self._surface_ids.index(each) for cause_id, each in nearest.items()}
        self._unburdened = sorted(study.cause_name(each) for each in given - {*self._surface_ids})
        self._outcomes = cache(self._outcomes_of)

    def run(self, bins: pa.Table) -> None:
        study = self._study
        if not self._surface_ids:
            message = "no cause with burden has rows in a `temperature_risks` table, so it is in no total."
            study.results.note(self._wiring.risk_id, message)
            return
        self._refuse_other_sources()
        person_days = {
            place_id: float(table["weight"].to_numpy().sum())
            for place_id, table in tables_by(bins, "place_year_id", *ORDER).items()
        }
        climates, groups = {}, {}
        for place in study.places():
            if climate := self._climate(place, person_days.get(place.id)):
                climates[place.id], groups[place.id] = climate, place.groups
        # Zone by zone, so that each surface is drawn once and only one zone's draws exist at a time.
        for zone, table in tables_by(bins, "zone").items():
            by_place = tables_by(table, "place_year_id", *ORDER)
            if here := {climates[each]: by_place[each] for each in by_place if each in climates}:
                self._add_zone(zone, here)
        for place_id, climate in climates.items():
            if climate.given_tmrel is None:
                tmrel = Quantity(np.sum(climate.tmrels, axis=0))
                study.results.exposure(place_id, self._wiring["tmrel"].risk_id, groups[place_id], tmrel)
            for (surface, cause_ids, measure), alike in self._by_outcome(groups[place_id]).items():
                heat, cold = climate.pafs[surface]
                for risk_id, paf in zip(self._risk_ids, (heat, cold, heat + cold), strict=True):
                    study.results.paf(place_id, risk_id, alike, cause_ids, measure, paf)

    def _climate(self, place: Place, person_days: float | None) -> _Climate | None:
        """None, with the place's PAFs reported as missing, if it lacks an input."""
        lacks = "`daily_temperatures`"
        if person_days:
            deaths, tmrel = np.zeros(len(self._surface_ids)), self._given_tmrel(place)
            for (_, cause_id, measure), count in place.burden.items():
                if measure == "Deaths" and cause_id in self._surface_of:
                    deaths[self._surface_of[cause_id]] += count
            if tmrel is None and deaths.any() and self._unburdened:
                self._study.results.note(
                    self._wiring.risk_id,
                    f"the TMREL leaves out {'; '.join(self._unburdened)}, with a surface but no burden."
                    f" Add their deaths, or give {self._wiring['tmrel'].name} in `exposure`.",
                )
            if tmrel is not None or deaths.any():
                return _Climate(place.location, person_days, deaths, tmrel)
            lacks = f"deaths to weight its curves by, or a {self._wiring['tmrel'].name}"
        for (_, cause_ids, measure), groups in self._by_outcome(place.groups).items():
            for risk_id in self._risk_ids:
                self._study.results.missing(place.id, risk_id, groups, cause_ids, measure, lacks)
        return None

    def _given_tmrel(self, place: Place) -> Floats | None:
        source = self._wiring["tmrel"]
        given = place.quantity(source, EVERYONE)
        if given is None and any(place.exposure(source.risk_id, group) for group in place.groups):
            message = "it is one temperature for a whole place. Leave `sex`, `age` and `category` blank."
            self._study.results.fault(source.risk_id, message)
        return given.mean if given else self._study.risks.tmrel(self._wiring.risk_id, EVERYONE)

    def _add_zone(self, zone: float, bins_of: Mapping[_Climate, pa.Table]) -> None:
        study, curves = self._study, self._curves(zone)
        levels = curves[0].levels
        tmrels = {each: each.given_tmrel for each in bins_of if each.given_tmrel is not None}
        if others := [each for each in bins_of if each not in tmrels]:
            ln_rr = [np.log(curve.relative_risks) for curve in curves]
            deaths = [each.deaths for each in others]
            minimums = minimum_risk_level([levels] * len(curves), ln_rr, deaths, scale="rr")
            tmrels |= zip(others, minimums.astype(study.sampler.dtype), strict=True)
        for climate, table in bins_of.items():
            name, tmrel = f"exposure|{self._wiring.risk}|{climate.location}|", tmrels[climate]
            days = draw_bins(table, study.sampler, name, is_signed=True)
            share = table["weight"].to_numpy().sum() / climate.person_days
            climate.tmrels.append(share * tmrel)
            climate.pafs = climate.pafs + share * heat_and_cold(days.shares, days.levels, curves, tmrel)
            is_past = (days.lowest < levels[0] - 1e-6, days.highest > levels[-1] + 1e-6)
            if any(is_past):
                study.results.note(
                    self._wiring.risk_id,
                    "some days are past the end of their zone's curves, which are taken as flat there."
                    " Check the units, or extend the curves.",
                    [record for record, past in zip(days.end_records, is_past, strict=True) if past],
                )
            if not levels[0] < np.median(tmrel) < levels[-1]:
                study.results.note(
                    self._wiring.risk_id,
                    f"a TMREL in the zone at {zone:g} °C is at or past the end of its curves, so all days are"
                    " heat or all are cold. Check that the causes harmed by each have surfaces and deaths.",
                )

    def _curves(self, zone: float) -> list[Curve]:
        """A cause's whole surface moves together in a draw."""
        study, by_cause, curves = self._study, tables_by(self._zones[zone], "cause_id", "level"), []
        for cause_id in self._surface_ids:
            levels, val, lower, upper = numbers(by_cause[cause_id], "level", "val", "lower", "upper")
            name = f"relative risk|{self._wiring.risk}|{study.cause_name(cause_id)}"
            curves.append(Curve(levels, ratio_draws(val, lower, upper, study.sampler.normal_scores([name]))))
            study.results.used.update(by_cause[cause_id]["record_id"].to_pylist())
        return curves

    def _by_outcome(self, groups: list[Group]) -> dict[tuple[int, tuple[int, ...], str], list[Group]]:
        found = defaultdict(list)
        for group in groups:
            for outcome in self._outcomes(group.id):
                found[outcome].append(group)
        return found

    def _outcomes_of(self, group_id: int) -> list[tuple[int, tuple[int, ...], str]]:
        """Each surface, with the causes and the measure that its PAF holds for."""
        causes = defaultdict(set)
        for (cause_id, _), measure in self._study.paf_measures[group_id].items():
            if cause_id in self._surface_of:
                causes[self._surface_of[cause_id], measure].add(cause_id)
        return [(surface, tuple(sorted(ids)), measure) for (surface, measure), ids in sorted(causes.items())]

    def _refuse_other_sources(self) -> None:
        for risk_id in self._risk_ids:
            for cause_id in sorted(self._surface_of):
                if self._study.risks.is_given(risk_id, cause_id):
                    cause = self._study.cause_name(cause_id)
                    message = f"{cause} has a temperature surface, and relative risks or PAFs too. Keep one."
                    self._study.results.fault(risk_id, message)
