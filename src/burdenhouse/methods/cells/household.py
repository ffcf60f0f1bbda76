"""Excess PM2.5 from cooking with solid fuel (GBD 2021 risk factors appendix, household air pollution)."""

from collections.abc import Mapping

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import SHARE_ROUNDING


def womens_excess(terms: Mapping[str, Floats], fuel: str, income: float) -> Floats:
    """µg/m³ over ambient, as a woman's personal monitor would measure it over 24 hours (table 5).

    `terms` are draws of the coefficients. The few draws in which income would raise exposure are cut at
    no effect, since a rich place would otherwise get tens of thousands of µg/m³ in them.
    """
    constant = terms["intercept"] + terms["female"] + terms["24-hour measurement"]
    return np.exp(constant + terms[fuel] + np.minimum(terms["income"], 0) * income)


def possible_shares(shares: Floats) -> Floats:
    """[categories, draws] that never sum to more than everyone, and sum to everyone if their means do."""
    total = shares.sum(axis=0)
    listed = float(total.mean())
    if listed >= 1 - SHARE_ROUNDING:
        return shares * (min(listed, 1) / np.maximum(total, 1e-30))
    return shares / np.maximum(total, 1)
