"""PAFs on the grid (GBD 2021 risk factors appendix: low birthweight and short gestation; ambient PM2.5).

`shares` and `risks` are [bins, draws], and each PAF is [draws].
"""

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.births.grid import Grid

# A span with less of the babies than this has no mean risk.
_NOBODY = 1e-12


def from_tmrel(grid: Grid, risks: Floats) -> Floats:
    """Relative risks over the lowest in the TMREL block."""
    return risks / risks[grid.is_safe].min(axis=0)


def joint_paf(shares: Floats, risks: Floats) -> Floats:
    return 1 - 1 / (shares * risks).sum(axis=0)


def marginal_paf(grid: Grid, shares: Floats, risks: Floats, axis: int) -> Floats:
    """Each span's RR is its bins' weighted mean, over the highest in the TMREL block, and at least 1."""
    babies = grid.totals(shares, axis)
    means = grid.totals(shares * risks, axis) / np.maximum(babies, _NOBODY)
    reference = np.where(babies > _NOBODY, means, 1)[grid.safe_spans[axis]].max(axis=0)
    return joint_paf(babies, np.maximum(means / reference, 1))


def shifted_paf(shares: Floats, counterfactual: Floats, risks: Floats) -> Floats:
    """1 - sum(RR p') / sum(RR p)."""
    return 1 - (counterfactual * risks).sum(axis=0) / (shares * risks).sum(axis=0)


def preterm_paf(preterm: Floats, counterfactual: Floats) -> Floats:
    """1 - p' / p, and 0 where nobody is preterm."""
    return np.where(preterm > _NOBODY, 1 - counterfactual / np.maximum(preterm, _NOBODY), 0)
