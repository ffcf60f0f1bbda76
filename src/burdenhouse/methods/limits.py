"""The mean relative risk of a spread whose tails are moved to a floor and a cap."""

from collections.abc import Sequence

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.risk_functions import Harmful, RiskFunction, counted_level, relative_risk_at


def limited_mean_risks(
    ensemble: Ensemble,
    mean: Floats,
    sd: Floats,
    functions: Sequence[RiskFunction],
    tmrel: Floats,
    harmful: Harmful,
    shift: Floats | None,
    floor: float,
    cap: float,
) -> Floats:
    """As `mean_relative_risks`, with X + shift held between `floor` and `cap`.

    Past a limit c, RR(x) = RR(c) x RR_c(x), where RR_c is measured from c and is 1 short of it. So moving
    those people to c takes RR(c) x (mean RR_c - 1) from the mean. Nothing counts on the TMREL's safe side.
    """

    def mean_from(start: Floats, side: Harmful) -> Floats:
        return mean_relative_risks(ensemble, mean, sd, functions, start, side, shift)

    def risk_at(level: Floats) -> Floats:
        levels = level.astype(mean.dtype)[None]
        return np.stack([relative_risk_at(function, levels, tmrel, harmful) for function in functions])

    if np.isinf(floor) and np.isinf(cap):
        return mean_from(tmrel, harmful)
    tmrel = np.broadcast_to(tmrel, mean.shape[1:])
    limits: dict[Harmful, Floats] = {"low": np.full(tmrel.shape, floor), "high": np.full(tmrel.shape, cap)}
    if harmful == "both":
        risks = mean_from(tmrel, harmful)
    else:
        # A limit on the safe side, if it is past the TMREL, takes its place as the least that anyone has.
        least = counted_level(limits.pop("low" if harmful == "high" else "high"), tmrel, harmful)
        risks = risk_at(least) * mean_from(least, harmful)
        limits[harmful] = counted_level(limits[harmful], tmrel, harmful)
    for side, limit in limits.items():
        if np.isfinite(limit).all():
            risks = risks - risk_at(limit) * (mean_from(limit, side) - 1)
    return risks
