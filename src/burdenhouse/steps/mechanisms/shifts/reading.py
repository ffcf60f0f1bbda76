"""What the mechanisms of this part read in the same way."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from burdenhouse.methods.draws import SHARE_ROUNDING
from burdenhouse.methods.risk_functions import Curve
from burdenhouse.methods.shifts.people import People, Spread
from burdenhouse.steps.ensembles import fittable_mean
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.study import Place, Study

Distribution = People | Spread


def distribution_of(study: Study, risk_id: int, group: Group, quantity: Quantity) -> Distribution:
    if quantity.sd is None or not quantity.sd.any():
        return People.all_at(quantity.mean)
    mean = fittable_mean(quantity.mean, quantity.sd)
    return Spread(study.risks.ensemble(risk_id, group.sex), mean, quantity.sd)


def distribution_in(study: Study, place: Place, risk_id: int, group: Group) -> Distribution | str:
    """This year's, or else the input that it lacks."""
    exposure = place.exposure(risk_id, group)
    if "" in exposure:
        return distribution_of(study, risk_id, group, exposure[""])
    levels = [band.level for band in exposure.values() if band.level is not None]
    if levels and len(levels) == len(exposure):
        shares = np.stack([band.mean for band in exposure.values()])
        if shares.sum(axis=0).mean() >= 1 - SHARE_ROUNDING:
            return People(np.stack(levels), shares / shares.sum(axis=0))
    return f"exposure to {study.risk_name(risk_id)}, as a mean or as bands with levels that hold everyone,"


def central_level(distribution: Distribution) -> float:
    if isinstance(distribution, Spread):
        return float(distribution.mean.mean())
    return float(distribution.mean_of(distribution.levels).mean())


def note_short_curves(
    study: Study, risk_id: int, function_ids: Iterable[int], levels: Sequence[float]
) -> None:
    """Warn if a curve of `risk_id` is read past its ends, at one of these levels."""
    for function_id in function_ids:
        curve = study.risks.curve(function_id)
        if isinstance(curve, Curve) and (min(levels) < curve.levels[0] or max(levels) > curve.levels[-1]):
            study.results.note(
                risk_id,
                f"a mean or a TMREL lies outside a curve from {curve.levels[0]:g} to {curve.levels[-1]:g},"
                " where it is taken as flat. Check the units, or extend the curve.",
            )


@contextmanager
def faulting(study: Study, risk_id: int) -> Iterator[None]:
    """The methods raise ValueError at inputs that overflow or fit no distribution: the user's to mend."""
    try:
        yield
    except ValueError as error:
        study.results.fault(risk_id, f"{error} Check the units of its rows in `shifts` too.")
