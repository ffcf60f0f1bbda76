"""Mediation factors from relative risks (GBD 2021 risk factors appendix, section 2.6.5). All are [draws]."""

from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats

#: A factor is left out if more of its draws than this are negative.
SIGNIFICANCE = 0.05


class Factor(NamedTuple):
    """The mean and 95% interval of draws that were cut at 0 and 1, and the shares that were cut."""

    val: float
    lower: float
    upper: float
    share_below_zero: float
    share_above_one: float
    is_significant: bool


def by_adjustment(crude: Floats, adjusted: Floats) -> Floats:
    """MF = (RR crude - RR adjusted) / (RR crude - 1)."""
    return _share_of_excess(crude - adjusted, crude)


def by_pathway(total: Floats, mediator_risk: Floats, change: Floats) -> Floats:
    """MF = (RR of the mediator ^ change in the mediator - 1) / (RR total - 1).

    The appendix divides by the risk's effect on the mediator, where its effect on the outcome is meant.
    """
    with np.errstate(over="ignore"):
        return _share_of_excess(mediator_risk**change - 1, total)


def summarised(draws: Floats) -> Factor:
    cut, negative = draws.clip(0, 1), float(np.mean(draws < 0))
    lower, upper = np.quantile(cut, [0.025, 0.975]).tolist()
    return Factor(
        float(cut.mean()), lower, upper, negative, float(np.mean(draws > 1)), negative <= SIGNIFICANCE
    )


def _share_of_excess(part: Floats, total: Floats) -> Floats:
    return np.divide(part, total - 1, out=np.zeros_like(part), where=total != 1)
