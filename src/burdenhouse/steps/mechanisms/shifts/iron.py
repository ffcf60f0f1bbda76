"""Iron deficiency: the PAF of low haemoglobin now, less its PAF if everyone were given iron."""

from functools import cache

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.risks import Outcome
from burdenhouse.steps.mechanisms.shifts.reading import (
    Distribution,
    central_level,
    distribution_in,
    faulting,
    note_short_curves,
)
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring

# No curve of haemoglobin comes near this. One per g/dL that is read as per g/L passes it.
_MOST_MEAN_RISK = 20


def paf_difference(study: Study) -> None:
    for wiring in study.wirings():
        difference = _Difference(study, wiring)
        with faulting(study, wiring.risk_id):
            for place in study.places():
                for group in (each.in_any_place for each in place.groups):
                    difference.attribute(place, group)


class _Difference:
    def __init__(self, study: Study, wiring: Wiring) -> None:
        self._study, self._wiring, self._mediator = study, wiring, wiring["mediator"]
        self._harmful = study.members[self._mediator.risk_id]["harmful"]
        pairs = study.read("int_pairs").filter(f"risk_id = {self._mediator.risk_id} and kind = 'exposure'")
        self._causes_with_risks = {cause_id for (cause_id,) in pairs.select("cause_id").fetchall()}
        self._outcomes, self._rise = cache(self._outcomes_in), cache(self._rise_in)

    def attribute(self, place: Place, group: Group) -> None:
        if not (outcomes := self._outcomes(group)):
            return
        results, risk_id = self._study.results, self._wiring.risk_id
        function_ids = sorted({each.function_ids[""] for each in outcomes if "" in each.function_ids})
        no_curve = f"relative risks of {self._mediator.name}, by `level` or `per`, for some of its causes"
        pafs = self._pafs(place, group, function_ids) if function_ids else no_curve
        for cause_ids, measure, own in outcomes:
            if "" in own and not isinstance(pafs, str):
                results.paf(place.id, risk_id, [group], cause_ids, measure, pafs[own[""]])
            else:
                lacks = pafs if "" in own and isinstance(pafs, str) else no_curve
                results.missing(place.id, risk_id, [group], cause_ids, measure, lacks)

    def _pafs(self, place: Place, group: Group, function_ids: list[int]) -> dict[int, Floats] | str:
        study, mediator, local = self._study, self._mediator, self._wiring["tmrel"]
        levels = distribution_in(study, place, mediator.risk_id, group)
        if isinstance(levels, str):
            return levels
        supplied = place.quantity(local, group)
        tmrel = supplied.mean if supplied else study.risks.tmrel(mediator.risk_id, group)
        if tmrel is None:
            return f"{local.name} in `exposure`, or a row for {mediator.name} in `tmrel`,"
        if (rise := self._rise(group)) is None:
            return f"a row in `shifts` towards {mediator.name} for some sexes or ages"
        centre = float(tmrel.mean())
        note_short_curves(study, mediator.risk_id, function_ids, [min(central_level(levels), centre), centre])
        now, treated = (self._mean_risks(function_ids, levels, tmrel, each) for each in (0 * rise, rise))
        if now.mean(axis=1).max() > _MOST_MEAN_RISK:
            unit = study.members[mediator.risk_id]["unit"]
            message = f"its mean relative risk is above {_MOST_MEAN_RISK}. Give `per` in {unit}."
            study.results.fault(mediator.risk_id, message)
        if now.mean(axis=1).min() < 1 - 1e-4:
            message = (
                "risk falls as it does, so PAFs are negative. For a risk per units less, make `per` negative."
            )
            study.results.note(mediator.risk_id, message)
        return dict(zip(function_ids, 1 / treated - 1 / now, strict=True))

    def _mean_risks(
        self, function_ids: list[int], levels: Distribution, tmrel: Floats, rise: Floats
    ) -> Floats:
        people, at = levels.people(tmrel - rise, self._harmful), self._study.risks.at
        return np.stack(
            [people.mean_of(at(each, people.levels + rise, tmrel, self._harmful)) for each in function_ids]
        )

    def _outcomes_in(self, group: Group) -> list[Outcome]:
        """Those with relative risks here, and the risk's known causes that have none at any age."""
        study, risk_id = self._study, self._wiring.risk_id
        known = study.outcomes_under(self._wiring["cause"].cause_id or 0, group, risk_id)
        without = [
            each._replace(cause_ids=tuple(sorted(set(each.cause_ids) - self._causes_with_risks)))
            for each in known
        ]
        return [
            *study.risks.outcomes(self._mediator.risk_id, group, risk_id),
            *(each for each in without if each.cause_ids),
        ]

    def _rise_in(self, group: Group) -> Floats | None:
        """The deficiency counts as one unit of exposure, which treatment takes away."""
        shift = self._study.risks.shift(self._wiring.risk_id, self._mediator.risk_id, group)
        if shift is None:
            return None
        deficient = np.ones(self._study.sampler.width, self._study.sampler.dtype)
        rise = (shift.at(0 * deficient) - shift.at(deficient)).astype(deficient.dtype)
        if rise.mean() < 0:
            message = f"treating it lowers {self._mediator.name}. In `shifts`, give the rise with `per` -1."
            self._study.results.fault(self._wiring.risk_id, message)
        return rise
