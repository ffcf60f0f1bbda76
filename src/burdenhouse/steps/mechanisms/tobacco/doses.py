"""Deriving smokers' doses: amounts rescaled to supply, pack-years, and years since quitting."""

import math
from itertools import groupby

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.tobacco import histories
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring
from burdenhouse.steps.mechanisms.tobacco.envelope import Envelope, Supply
from burdenhouse.steps.mechanisms.tobacco.smokers import Smokers

#: What to supply, by the ids of a place and year, an indicator that could not be derived, and a group.
Lacks = dict[tuple[int, int, int], str]

# One age can stand for a band up to this wide, or for an open one that starts this late.
_WIDEST_BAND, _YOUNGEST_OPEN_BAND = 20, 70
# Beyond these, the analyst is told.
_FACTOR_RANGE, _YEARS_FROM_SUPPLY, _YOUNGEST_AMOUNT = (1 / 3, 3), 5, 20


def derive_doses(smokers: Smokers, supply: Supply, lacks: Lacks, study: Study) -> None:
    for wiring in study.wirings():
        kept = [record_id for ids in supply.record_ids.values() for record_id in ids]
        for fault in supply.faults:
            mend = "Add years of tobacco supply nearer to the study's, or remove that place's rows."
            study.results.fault(wiring.risk_id, f"supply cannot be estimated. {fault} {mend}", kept)
            return
        is_used = False
        for _, years in groupby(study.places(), lambda place: place.location_id):
            places = list(years)
            doses = _Doses(study, wiring, smokers, supply, lacks, places[0])
            for place in places:
                doses.derive(place)
            is_used |= doses.envelope is not None
        study.results.used.update(kept if is_used else ())


class _Doses:
    """Those of one place, in each of its years."""

    def __init__(
        self, study: Study, wiring: Wiring, smokers: Smokers, supply: Supply, lacks: Lacks, place: Place
    ) -> None:
        self._study, self._wiring, self._supply, self._lacks = study, wiring, supply, lacks
        self._surveyed, self._holder = smokers.of(place.location_id), supply.holder(place)
        self.envelope: Envelope | None = None
        #: Why reported amounts cannot be rescaled to a supply that the place has.
        self._unscaled = ""
        if self._holder is not None:
            self.envelope = supply.envelope(smokers, place.location_id, self._holder)
            if self.envelope is None or self.envelope.reported is None:
                self._unscaled = (
                    f"population, the share of current smokers and {wiring['amount'].name} for both sexes"
                    " and all ages from 15 (they share out the tobacco supply)"
                )
        elif supply.is_given and self._surveyed.amount.timeline.bands:
            self._note(
                f"{place.location} has no tobacco supply that was kept, so its amounts are as reported."
            )

    def derive(self, place: Place) -> None:
        self._average(place)
        if self.envelope and not self._unscaled:
            self._check_envelope(place, self.envelope)
        for group in place.groups:
            if self._holder is not None:
                self._record(place, group, "amount", self._rescaled(place, group))
            for slot, derive in (("pack_years", self._pack_years), ("years_quit", self._years_quit)):
                source = self._wiring[slot]
                has_curves = self._study.risks.outcomes(source.risk_id, group, source.risk_id)
                if has_curves and place.quantity(source, group) is None:
                    found = derive(place, group)
                    if isinstance(found, str):
                        found = f"{source.name}, or else {found}"
                    self._record(place, group, slot, found)

    def _average(self, place: Place) -> None:
        source = self._wiring["average"]
        average: Floats | None
        if self.envelope:
            average = self.envelope.supplied[self.envelope.positions(place.year)]
        elif self._holder is None and self._is_reported_in(place.year):
            average = self._surveyed.reported_amount(np.array([place.year]))
        else:
            return
        groups = [group for group in place.groups if place.quantity(source, group) is None]
        if average is not None and groups:
            self._study.results.exposure(place.id, source.risk_id, groups, Quantity(average.ravel()))

    def _is_reported_in(self, year: int) -> bool:
        first, last = self._surveyed.amount.timeline.span
        return first <= year <= last

    def _rescaled(self, place: Place, group: Group) -> Quantity | str:
        reported = place.quantity(self._wiring["amount"], group)
        if reported is None:
            return self._wiring["amount"].name
        if self.envelope is None or self._unscaled:
            return self._unscaled
        factor = self.envelope.factors(place.year)
        return Quantity(reported.mean * factor, None if reported.sd is None else reported.sd * factor)

    def _pack_years(self, place: Place, group: Group) -> Quantity | str:
        start = self._event(place, group, "initiation")
        if isinstance(start, str) or self._unscaled:
            return start if isinstance(start, str) else self._unscaled
        years = place.year - np.arange(math.ceil(group.middle))[::-1]
        amounts = self._surveyed.cohort_amounts(group.sex, years)
        if amounts is None:
            return f"{self._wiring['amount'].name} at every age that the cohort has lived through"
        self._check_history(group)
        factors = self.envelope.factors(years) if self.envelope else 1.0
        shape = self._study.risks.ensemble(self._wiring["initiation"].risk_id, group.sex)
        mean, sd = (each * factors for each in (amounts.values, amounts.sds))
        return _spread(*histories.pack_years(group.middle, shape, start.mean, start.sd, mean, sd))

    def _years_quit(self, place: Place, group: Group) -> Quantity | str:
        stop = self._event(place, group, "cessation")
        if isinstance(stop, str):
            return stop
        shape = self._study.risks.ensemble(self._wiring["cessation"].risk_id, group.sex)
        return _spread(*histories.years_since(group.middle, shape, stop.mean, stop.sd))

    def _event(self, place: Place, group: Group, slot: str) -> Quantity | str:
        source = self._wiring[slot]
        if group.end - group.start > _WIDEST_BAND and group.start < _YOUNGEST_OPEN_BAND:
            return f"burden in age bands of at most {_WIDEST_BAND} years, up to {_YOUNGEST_OPEN_BAND}"
        if (event := place.quantity(source, group)) is None:
            return source.name
        if event.mean.mean() >= group.middle:
            self._note(
                f"the mean {source.name} is above the age of some whom it holds for. Only the part of its"
                " spread below their age counts, and with none it is taken as their age. Give it by age."
            )
        return event

    def _check_history(self, group: Group) -> None:
        amount, name = self._surveyed.amount.timeline, self._wiring["amount"].name
        if amount.youngest(group.sex) > _YOUNGEST_AMOUNT:
            self._note(
                f"{name} starts above age {_YOUNGEST_AMOUNT}. Pack-years take its youngest for all younger."
            )
        if amount.span[0] == amount.span[1] and (self.envelope is None or len(self.envelope.years) == 1):
            self._note(f"{name} is known in one year only. Pack-years take it to have held in all others.")

    def _check_envelope(self, place: Place, envelope: Envelope) -> None:
        assert self._holder is not None
        factor, records = envelope.factors(place.year).mean(), self._supply.record_ids[self._holder]
        if not _FACTOR_RANGE[0] <= factor <= _FACTOR_RANGE[1]:
            message = f"supply is {factor:.2g} times what smokers report in {place.location}, {place.year}."
            self._study.results.note(self._wiring.risk_id, f"{message} Check the units of both.", records)
        if (
            min(abs(place.year - year) for year in self._supply.reported_years[self._holder])
            > _YEARS_FROM_SUPPLY
        ):
            self._note(
                f"supply in {place.location}, {place.year} is over {_YEARS_FROM_SUPPLY} years from any data."
            )

    def _record(self, place: Place, group: Group, slot: str, found: Quantity | str) -> None:
        risk_id = self._wiring[slot].risk_id
        if isinstance(found, str):
            self._lacks[place.id, risk_id, group.id] = found
        else:
            self._study.results.exposure(place.id, risk_id, [group], found)

    def _note(self, message: str) -> None:
        self._study.results.note(self._wiring.risk_id, message)


def _spread(mean: Floats, sd: Floats) -> Quantity:
    return Quantity(mean, sd if sd.any() else None)
