"""Chewing tobacco, as its share of all smokeless tobacco use."""

from functools import partial

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.tobacco.shares import chewing_share
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study, Wiring
from burdenhouse.steps.mechanisms.tobacco.generic import fill_exposure


def derive_exposure(study: Study) -> None:
    for wiring in study.wirings():
        fill_exposure(study, wiring.risk_id, partial(_chewers, wiring))


def _chewers(wiring: Wiring, place: Place, group: Group) -> Quantity | str:
    if (smokeless := place.quantity(wiring["smokeless"], group)) is None:
        return wiring["smokeless"].name
    share: Floats | None
    if given := place.quantity(wiring["share"], group):
        share = given.mean
    else:
        chewed, not_chewed = (place.quantity(wiring[slot], group) for slot in ("chewed", "not_chewed"))
        share = chewing_share(chewed.mean, not_chewed.mean) if chewed and not_chewed else None
    if share is None and smokeless.mean.any():
        return f"{wiring['share'].name}, nor {wiring['chewed'].name} with {wiring['not_chewed'].name}"
    return Quantity(smokeless.mean * (0 if share is None else share), category=wiring["current"].category)
