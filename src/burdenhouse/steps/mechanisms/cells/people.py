"""The exposure of a group of people that has no grid cells."""

from collections.abc import Hashable, Mapping

from burdenhouse.methods.draws import SHARE_ROUNDING
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.quantities import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study


class LackingError(Exception):
    """A PAF cannot be found. The message names the input to supply."""


def exposure_of(study: Study, place: Place, risk_id: int, group: Group) -> dict[str, Quantity]:
    """As for a generic PAF, a category that the place has elsewhere is no zero unless everyone is listed."""
    exposure, risk = place.exposure(risk_id, group), study.members[risk_id]["risk"]
    if not exposure:
        raise LackingError(f"exposure to {risk}")
    absent = set(place.given(risk_id).category_keys) - {"", *exposure}
    if absent and not lists_everyone(exposure):
        raise LackingError(f"exposure to {risk} ({', '.join(sorted(absent))})")
    return exposure


def lists_everyone(exposure: Mapping[str, Quantity]) -> bool:
    return "" in exposure or sum(each.mean.mean() for each in exposure.values()) >= 1 - SHARE_ROUNDING


def fingerprint(exposure: Mapping[str, Quantity]) -> Hashable:
    """Equal for groups with the same draws, which can then share a result."""
    return tuple(
        (key, *(None if draws is None else draws.tobytes() for draws in (each.mean, each.sd, each.level)))
        for key, each in exposure.items()
    )
