"""The TMREL of drinking: supplied, or the minimum of the DALY-weighted ln RR by region, year and group."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.evidence import minimum_risk_level
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.alcohol.curves import GroupCurves
from burdenhouse.steps.mechanisms.bands import Group, overlap
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

#: The ids of a region, a year and a group.
Stratum = tuple[int, int, int]
_LACKS_DALYS = "DALYs (or YLLs and YLDs) of every cause with a curve, to find its TMREL, or else a `tmrel`"


class Tmrels:
    def __init__(
        self, study: Study, wiring: Wiring, curves: Mapping[int, GroupCurves], dalys: Relation
    ) -> None:
        self._study, self._wiring, self._curves, self._dalys = study, wiring, curves, dalys
        self._named_ids = (wiring["dose"].risk_id, wiring.risk_id)
        rows = study.read("stg_tmrel").filter(f"risk_id in {self._named_ids}")
        self._bands = {
            record_id: Group(*band)
            for record_id, *band in rows.select("record_id, sex, age_start, age_end").fetchall()
        }

    def at(self, place: Place, group: Group) -> Floats | str:
        """Its draws, or what it lacks."""
        if own := place.given(self._wiring["tmrel"].risk_id).at(group, place.year):
            return own.mean
        for risk_id in self._named_ids:
            if (supplied := self._study.risks.tmrel(risk_id, group)) is not None:
                return supplied
        if finer := [record_id for record_id, band in self._bands.items() if overlap(band, group)]:
            message = "these TMRELs are finer than the burden. Add a row for exactly the burden's groups."
            self._study.results.fault(self._wiring.risk_id, message, finer)
        return self._minimums.get((place.region_id, place.year, group.id), _LACKS_DALYS)

    @cached_property
    def _minimums(self) -> dict[Stratum, Floats]:
        self._note_unweighted_curves()
        found: dict[Stratum, Floats] = {}
        batches: dict[tuple[int, ...], dict[Stratum, Floats]] = defaultdict(dict)
        for stratum, weights in self._weights().items():
            if weights.any():
                batches[self._curves[stratum[2]].function_ids][stratum] = weights
            else:
                # Every dose ties, and ties go to the lowest.
                found[stratum] = np.zeros(self._study.sampler.width)
        for batch in batches.values():
            curves = self._curves[next(iter(batch))[2]].curves
            levels = [curves.levels] * len(curves.risks)
            minimums = minimum_risk_level(levels, list(np.log(curves.risks)), list(batch.values()))
            found |= zip(batch, minimums, strict=True)
        return found

    def _weights(self) -> dict[Stratum, Floats]:
        """Each curve's DALYs, in the strata that have them for every cause."""
        positions = {
            (group_id, cause_id, outcome.paf_measure): curves.position(outcome)
            for group_id, curves in self._curves.items()
            for outcome in curves.weighted
            for cause_id in outcome.cause_ids
        }
        weights: dict[Stratum, Floats] = {}
        lacking = set()
        for region_id, year, group_id, cause_id, measure, dalys, lacks in self._dalys.order("all").fetchall():
            if (position := positions.get((group_id, cause_id, measure))) is not None:
                stratum = (region_id, year, group_id)
                weights.setdefault(stratum, np.zeros(len(self._curves[group_id].function_ids)))[position] += (
                    dalys
                )
                if lacks:
                    lacking.add(stratum)
        return {stratum: each for stratum, each in weights.items() if stratum not in lacking}

    def _note_unweighted_curves(self) -> None:
        study, own = self._study, f"risk_id = {self._wiring['dose'].risk_id}"
        given = set(study.read("int_risk_functions").filter(own).select("cause_id").fetchall())
        given -= set(study.read("int_pairs").filter(own).select("given_cause_id").fetchall())
        if names := sorted(study.cause_name(cause_id) for (cause_id,) in given):
            message = f"its TMREL leaves out causes that have a curve but no burden: {'; '.join(names)}."
            study.results.note(self._wiring.risk_id, message)
