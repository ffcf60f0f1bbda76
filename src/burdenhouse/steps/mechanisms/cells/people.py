"""The exposure of a group of people that has no grid cells."""

from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.results import LackingError
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study


def exposure_of(study: Study, place: Place, risk_id: int, group: Group) -> dict[str, Quantity]:
    """As for a generic PAF, a category that the place has elsewhere is no zero unless everyone is listed."""
    exposure, risk = place.exposure(risk_id, group), study.risk_name(risk_id)
    if not exposure:
        raise LackingError(f"exposure to {risk}")
    if absent := place.absent_categories(risk_id, exposure):
        raise LackingError(f"exposure to {risk} ({', '.join(absent)})")
    return exposure
