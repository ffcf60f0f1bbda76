"""Handing derived exposure to the generic PAF, and saying why where there is none."""

from collections.abc import Callable
from functools import cache

from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study


def fill_exposure(study: Study, risk_id: int, derive: Callable[[Place, Group], Quantity | str]) -> None:
    """`derive` gives a group's exposure, or names what it lacks. The risk's own exposure comes first.

    What is lacking is a note: a missing PAF from a mechanism would displace the generic one in every place.
    """
    applies = cache(lambda group: bool(study.risks.outcomes(risk_id, group, risk_id)))
    is_paired = []
    for place in study.places():
        for group in place.groups:
            is_paired.append(applies(group.in_any_place))
            if place.exposure(risk_id, group):
                continue
            found = derive(place, group)
            if isinstance(found, Quantity):
                study.results.exposure(place.id, risk_id, [group], found)
            elif is_paired[-1]:
                study.results.note(risk_id, f"its exposure is missing where there is no {found}.")
    if is_paired and not any(is_paired):
        study.results.note(risk_id, "no cause with burden has a relative risk for it, so it is in no total.")
