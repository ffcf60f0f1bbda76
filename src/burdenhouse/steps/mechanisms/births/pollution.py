"""The burden that particulate matter causes by shifting gestation and birthweight."""

from collections.abc import Callable, Iterable
from functools import cache, partial

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.births.grid import GESTATION
from burdenhouse.methods.births.pafs import preterm_paf, shifted_paf
from burdenhouse.steps.arrays import Row
from burdenhouse.steps.mechanisms.bands import Group, most_specific
from burdenhouse.steps.mechanisms.births.inputs import AXES, Tables
from burdenhouse.steps.mechanisms.births.newborns import Births, Newborns
from burdenhouse.steps.mechanisms.births.particulates import Exposure, Particulates
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.risks import Shift
from burdenhouse.steps.mechanisms.study import Place

#: The id of a group that has no burden.
_NO_GROUP = -1


class Pollution:
    def __init__(self, births: Births, tables: Tables) -> None:
        self.births, self.study = births, births.study
        self.air = Particulates(self.study, births.wiring["shifter"].risk_id, tables)
        self.mediators = [births.wiring[axis] for axis in AXES]
        shifted = self.study.risks.mediators_of(self.air.curve_id)
        self.is_called = any(mediator.risk_id in shifted for mediator in self.mediators)
        pairs = self.study.read("int_pairs").select("risk_id, cause_id, kind, record_id").fetchall()
        #: The causes whose PAFs the study gives in another way than by the shared curves.
        self.given = {
            cause_id
            for risk_id, cause_id, kind, record_id in pairs
            if risk_id in self.air.risk_ids
            and (kind == "supplied" or (record_id and risk_id != self.air.curve_id))
        }
        # These are the same in every place, so their groups come without a population.
        self._shift, self._curves = cache(self._read_shift), cache(self._read_curves)

    def attribute(self, newborns: Newborns) -> None:
        place = newborns.place
        if not newborns.groups:
            self.study.results.note(self.air.curve_id, "its shifts need burden at 0-6 days and 7-27 days.")
        for group in newborns.groups:
            self._attribute_group(place, newborns, group)

    def _attribute_group(self, place: Place, newborns: Newborns, group: Group) -> None:
        plain = group.in_any_place

        @cache
        def mothers() -> Exposure:
            women = self._mothers(place)
            return self.air.of(place, women, group, f"women aged {self.births.constants['mothers_age']:g}")

        @cache
        def gains() -> list[Floats]:
            return [self._gain(axis, plain, mothers()) for axis in range(len(AXES))]

        @cache
        def both_shares() -> tuple[Floats, Floats]:
            cohort = newborns.cohort(group)
            return cohort.shares(), cohort.shares(gains())

        def on_grid(risks: Floats) -> Floats:
            return self.air.divided(shifted_paf(*both_shares(), risks), mothers())

        def of_preterm() -> Floats:
            babies, gain = newborns.nearest_to_birth(group.sex), gains()[GESTATION]
            term = np.full_like(gain, self.births.margins[GESTATION]["threshold"])
            paf = preterm_paf(babies.born_before(term), babies.born_before(term - gain))
            return self.air.divided(paf, mothers())

        preterm = self.births.preterm(group)
        for surface in self.births.surfaces.of(group):
            pafs = cache(partial(on_grid, surface.risks))
            for measure, cause_ids in surface.causes.items():
                self._emit(place, group, set(cause_ids) - preterm.get(measure, set()), measure, pafs)
        for measure, causes in preterm.items():
            self._emit(place, group, causes, measure, of_preterm)

    def _emit(
        self,
        place: Place,
        group: Group,
        cause_ids: Iterable[int],
        measure: str,
        shifted: Callable[[], Floats],
    ) -> None:
        """A cause that has a curve of its own takes the larger of its two PAFs, draw by draw."""
        curves = self._curves(group.in_any_place)
        by_curve: dict[int | None, list[int]] = {}
        for cause_id in sorted(set(cause_ids) - self.given):
            by_curve.setdefault(curves.get((cause_id, measure)), []).append(cause_id)
        for function_id, causes in by_curve.items():
            try:
                pafs = shifted()
                if function_id is not None:
                    direct = self._direct(place, group, causes[0], measure, function_id)
                    pafs = np.where(direct[0] > pafs[0], direct, pafs)
            except LackingError as lacks:
                for risk_id in self.air.risk_ids:
                    self.study.results.missing(place.id, risk_id, [group], causes, measure, str(lacks))
            else:
                for risk_id, paf in zip(self.air.risk_ids, pafs, strict=True):
                    self.study.results.paf(place.id, risk_id, [group], causes, measure, paf)

    def _direct(self, place: Place, group: Group, cause_id: int, measure: str, function_id: int) -> Floats:
        results = self.study.results
        finished = [
            results.finished_paf(place.id, each, group, cause_id, measure) for each in self.air.risk_ids
        ]
        if all(each is not None for each in finished):
            return np.array(finished)
        exposure = self.air.of(place, group, group, "newborns")
        risk_at = partial(self.study.risks.at, function_id, tmrel=self._tmrel(group), harmful="high")
        return self.air.divided(
            1 - 1 / exposure.mean_of(risk_at) if finished[0] is None else finished[0], exposure
        )

    def _gain(self, axis: int, group: Group, exposure: Exposure) -> Floats:
        """What the mean baby would gain if no mother's exposure were above the TMREL."""
        shift, tmrel, results = self._shift(axis, group), self._tmrel(group), self.study.results
        name, risk_id = self.mediators[axis].name, self.air.curve_id
        if shift is None:
            raise LackingError(f"a row in `shifts` for {name} (0 for none)")
        gain = shift.at(tmrel) - exposure.mean_of(lambda levels: shift.at(np.maximum(levels, tmrel)))
        if abs(gain.mean()) > (most := self.births.margins[axis]["most_shift"]):
            unit = self.study.members[self.mediators[axis].risk_id]["unit"]
            results.fault(risk_id, f"it shifts {name} by over {most:g} {unit}. Check the units in `shifts`.")
        elif gain.mean() < -1e-4 * most:
            results.note(
                risk_id, f"it raises {name}, which lowers its PAFs. In `shifts`, a loss is negative."
            )
        if (
            shift.per is None
            and exposure.mean_of(lambda levels: 1.0 * (levels > shift.levels[-1])).mean() > 0.01
        ):
            results.note(
                risk_id, f"some exposure lies past the end of its shift of {name}, taken as flat there."
            )
        return gain

    def _tmrel(self, group: Group) -> Floats:
        if (tmrel := self.study.risks.tmrel(self.air.curve_id, group)) is None:
            raise LackingError("a TMREL for newborns")
        return tmrel

    def _mothers(self, place: Place) -> Group:
        """The burden's group if there is one, since exposure is derived only for those."""
        age = self.births.constants["mothers_age"]
        mothers = Group("Female", age, age + 1, _NO_GROUP)
        bands: list[Row] = [
            {"sex": each.sex, "age_start": each.start, "age_end": each.end, "group": each}
            for each in place.groups
            if each.sex == mothers.sex
        ]
        return next((row["group"] for row in most_specific(bands, mothers)), mothers)

    def _read_shift(self, axis: int, group: Group) -> Shift | None:
        mediator = self.mediators[axis]
        shift = self.study.risks.shift(self.air.curve_id, mediator.risk_id, group)
        if shift and shift.per is None and len(shift.levels) < 2:
            message = (
                f"its shift of {mediator.name} has one point. Add another to `shifts`, such as 0 at level 0."
            )
            self.study.results.fault(self.air.curve_id, message)
        return shift

    def _read_curves(self, group: Group) -> dict[tuple[int, str], int]:
        functions = self.study.risks.functions_by_pair(self.air.curve_id, group, self.air.curve_id)
        return {pair: function_ids[""] for pair, function_ids in functions.items() if "" in function_ids}
