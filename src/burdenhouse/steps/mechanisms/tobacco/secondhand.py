"""Non-smokers' exposure to tobacco smoke, at the dose of the place's average smoker."""

from functools import partial

import numpy as np

from burdenhouse.methods.tobacco.shares import exposed_non_smokers
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring
from burdenhouse.steps.mechanisms.tobacco.generic import fill_exposure

# Surveys do not ask children. Below these ages, a share that is not given is 0.
_ASKED_FROM = {"home": 0, "work": 15, "daily": 10}


def derive_exposure(study: Study) -> None:
    for wiring in study.wirings():
        fill_exposure(study, wiring.risk_id, partial(_exposed, study, wiring))


def add_dose(study: Study) -> None:
    """Give a level to a supplied or modelled share that has none, if curves need it."""
    for wiring in study.wirings():
        exposed = wiring["exposed"]
        if not study.given.has(exposed.risk_id):
            continue
        for place in study.places():
            for group in place.groups:
                own = place.exposure(exposed.risk_id, group)
                share = own.get(exposed.category)
                if share is None or share.level is not None or not _needs_dose(study, wiring, group):
                    continue
                if average := place.quantity(wiring["average"], group):
                    for each in (own | {exposed.category: share._replace(level=average.mean)}).values():
                        study.results.exposure(place.id, exposed.risk_id, [group], each)


def _exposed(study: Study, wiring: Wiring, place: Place, group: Group) -> Quantity | str:
    shares = {}
    for slot, youngest in _ASKED_FROM.items():
        share = place.quantity(wiring[slot], group)
        if share is None and group.end > youngest:
            return wiring[slot].name
        shares[slot] = np.zeros(1) if share is None else share.mean
    average = place.quantity(wiring["average"], group)
    if average is None and _needs_dose(study, wiring, group):
        return f"{wiring['average'].name}, nor the amounts smoked at all ages from 15 that give it"
    level = None if average is None else average.mean
    return Quantity(exposed_non_smokers(**shares), level=level, category=wiring["exposed"].category)


def _needs_dose(study: Study, wiring: Wiring, group: Group) -> bool:
    exposed = wiring["exposed"]
    keys = (each.function_ids for each in study.risks.outcomes(exposed.risk_id, group, exposed.risk_id))
    return any("" in each and exposed.category not in each for each in keys)
