"""The PAF of smoking, from never, former and current smokers."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.tobacco import risk
from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.ensembles import fittable_mean
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.quantities import lists_everyone
from burdenhouse.steps.mechanisms.study import Place, Source, Study, Wiring
from burdenhouse.steps.mechanisms.tobacco.doses import Lacks
from burdenhouse.steps.mechanisms.tobacco.pairs import Pair, Pairs

# The integral needs a mean and an SD above 0. This near to 0, the risk is the same.
_LEAST_MEAN, _LEAST_SD_PER_MEAN = 1e-6, 1e-9
#: The groups that each risk function is to be averaged over, by the indicator that it is a function of.
Wanted = dict[Source, dict[int, dict[Group, None]]]


def find_pafs(constants: Relation, lacks: Lacks, study: Study) -> None:
    highest_dose = dict(constants.select("name, val").fetchall())["highest_dose"]
    for wiring in study.wirings():
        smoking, has_pairs = _Smoking(study, wiring, lacks, highest_dose), None
        for place in study.places():
            smoking.find(place)
            has_pairs = has_pairs or any(
                smoking.pairs.of(group) or study.risks.outcomes(wiring.risk_id, group, wiring.risk_id)
                for group in place.groups
            )
        is_surveyed = study.given.has(wiring.risk_id)
        if has_pairs is False and is_surveyed and not smoking.pairs.has_fault:
            study.results.note(
                wiring.risk_id, "no cause with burden has a curve for it, so it is in no total."
            )


class _Smoking:
    def __init__(self, study: Study, wiring: Wiring, lacks: Lacks, highest_dose: float) -> None:
        self._study, self._wiring, self._lacks, self._highest_dose = study, wiring, lacks, highest_dose
        self.pairs = Pairs(study, wiring)
        self._zero = np.zeros(study.sampler.width, study.sampler.dtype)
        self._fading = cache(lambda function_id: risk.fading_curve(*study.risks.points(function_id)))
        self._highest = cache(self._highest_risk)

    def find(self, place: Place) -> None:
        results, risk_id, years_quit = self._study.results, self._wiring.risk_id, self._wiring["years_quit"]
        wanted: Wanted = defaultdict(lambda: defaultdict(dict))
        ready = []
        for group in place.groups:
            if not (pairs := self.pairs.of(group)):
                continue
            shares = self._shares(place, group)
            if isinstance(shares, str):
                for pair in pairs:
                    results.missing(place.id, risk_id, [group], pair.cause_ids, pair.paf_measure, shares)
                continue
            current, former = shares
            has_former, has_any = bool(former.any()), former.any() or current.any()
            lacking = {
                each: self._lacking(place, group, each) for each in (*self._wiring.slots["dose"], years_quit)
            }
            for pair in pairs:
                if has_any and (lacks := self._pair_lacks(pair, lacking, has_former)):
                    results.missing(place.id, risk_id, [group], pair.cause_ids, pair.paf_measure, lacks)
                    continue
                if has_any and pair.dose and pair.dose_function_id:
                    wanted[pair.dose][pair.dose_function_id][group] = None
                if has_former and pair.former_function_id:
                    wanted[years_quit][pair.former_function_id][group] = None
                ready.append((group, pair, current, former))

        means: dict[tuple[int | None, int], Floats] = dict(self._means(place, wanted))
        for group, pair, current, former in ready:
            current_risk = means.get((pair.dose_function_id, group.id), self._zero + 1)
            paf = risk.smoking_paf(
                current, former, current_risk, means.get((pair.former_function_id, group.id), 0.0)
            )
            highest = self._highest(pair.dose_function_id) if pair.dose_function_id else None
            results.paf(place.id, risk_id, [group], pair.cause_ids, pair.paf_measure, paf, highest)

    def _shares(self, place: Place, group: Group) -> tuple[Floats, Floats] | str:
        """Those of current and former smokers, or what is lacking."""
        risk_id = self._wiring.risk_id
        keys = [self._wiring[slot].category for slot in ("current", "former", "never")]
        exposure = place.exposure(risk_id, group)
        if others := sorted(exposure.keys() - set(keys)):
            records = self._study.read("int_quantities").filter(
                f"risk_id = {risk_id} and location_id = {place.location_id}"
            )
            rows = records.select("category_key, record_id").fetchall()
            message = (
                f"with dose curves, its categories must be among {', '.join(keys)}. Merge these into them."
            )
            self._study.results.fault(
                risk_id, message, [each for key, each in rows if each and key in others]
            )
        absent = [key for key in keys[:2] if key not in exposure]
        if absent and not lists_everyone(exposure):
            return f"the share of {' and '.join(absent)} smokers"
        current, former = (exposure[key].mean if key in exposure else self._zero for key in keys[:2])
        return current, former

    def _lacking(self, place: Place, group: Group, source: Source) -> str:
        lacks = self._lacks.get((place.id, source.risk_id, group.id))
        return lacks or ("" if place.quantity(source, group) else source.name)

    def _pair_lacks(self, pair: Pair, lacking: dict[Source, str], has_former: bool) -> str:
        years_quit = self._wiring["years_quit"]
        if pair.dose is None:
            return "a curve for " + " or ".join(each.name for each in self._wiring.slots["dose"])
        if has_former and pair.former_function_id is None:
            return f"a curve for {years_quit.name}"
        return lacking[pair.dose] or (lacking[years_quit] if has_former else "")

    def _means(self, place: Place, wanted: Wanted) -> Iterator[tuple[tuple[int, int], Floats]]:
        """By function and group: current smokers' mean risk, or the share of it that former ones keep."""
        risks = self._study.risks
        for source, groups_of in wanted.items():
            batches = defaultdict(list)
            for function_id, everyone in groups_of.items():
                for sex in sorted({group.sex for group in everyone}):
                    batches[tuple(group for group in everyone if group.sex == sex)].append(function_id)
            for groups, function_ids in batches.items():
                mean, sd = self._spreads(place, source, groups)
                shape = risks.ensemble(source.risk_id, groups[0].sex)
                if source == self._wiring["years_quit"]:
                    found = risk.mean_excess_kept(
                        [self._fading(each) for each in function_ids], shape, mean, sd
                    )
                else:
                    found = risks.means(function_ids, mean, sd, shape, self._zero, "high")
                    for function_id in function_ids:
                        self.pairs.check_reach(function_id, source, mean.mean(axis=1).max())
                for function_id, rows in zip(function_ids, found, strict=True):
                    yield from (
                        ((function_id, group.id), row) for group, row in zip(groups, rows, strict=True)
                    )

    def _spreads(self, place: Place, source: Source, groups: tuple[Group, ...]) -> tuple[Floats, Floats]:
        doses = [dose for group in groups if (dose := place.quantity(source, group))]
        sd = np.stack([self._zero if dose.sd is None else dose.sd for dose in doses])
        mean = np.maximum(fittable_mean(np.stack([dose.mean for dose in doses]), sd), _LEAST_MEAN)
        return mean, np.maximum(sd, _LEAST_SD_PER_MEAN * mean)

    def _highest_risk(self, function_id: int) -> Floats:
        return self._study.risks.at(function_id, self._zero[None] + self._highest_dose, self._zero, "high")[0]
