"""PAFs of heat and cold (GBD 2021 risk factors appendix, non-optimal temperature)."""

from collections.abc import Sequence

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.cells.pafs import cell_blocks
from burdenhouse.methods.risk_functions import Curve


def day_paf(relative_risk: Floats) -> Floats:
    """(RR - 1) / RR for a harmful day, and RR - 1 for a protective one, so that neither passes 1 in size."""
    return (relative_risk - 1) / np.maximum(relative_risk, 1)


def heat_and_cold(shares: Floats, temperatures: Floats, curves: Sequence[Curve], tmrel: Floats) -> Floats:
    """[curves, 2, draws]: the sums of share x PAF over the days above the TMREL, and over those below it.

    `shares` of all person-days are [bins], and `temperatures` [bins, draws]. The curves have the same levels.
    """
    locate = curves[0].locate
    at_tmrel = locate(tmrel[None])
    references = [curve.value(*at_tmrel) for curve in curves]
    found = np.zeros((len(curves), 2, temperatures.shape[1]))
    for rows in cell_blocks(temperatures):
        located, is_hot = locate(temperatures[rows]), temperatures[rows] > tmrel
        weights = shares[rows].astype(temperatures.dtype)
        for sums, curve, reference in zip(found, curves, references, strict=True):
            pafs = day_paf(curve.value(*located) / reference)
            heat = pafs * is_hot
            sums += weights @ heat, weights @ (pafs - heat)
    return found
