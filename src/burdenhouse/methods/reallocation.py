"""Moving finished PAFs between causes and between people (GBD 2021 risk factors appendix)."""

import numpy as np

from burdenhouse.methods.arrays import Floats


def injury_paf(fracture_pafs: Floats, shares: Floats) -> Floats:
    """The sum over fractures of PAF x share of the injury's burden, both [fractures, draws].

    From the chapter on bone mineral density. A draw's shares are held to a sum of at most 1.
    """
    return (fracture_pafs * shares).sum(axis=0) / np.maximum(shares.sum(axis=0), 1)


def sibling_paf(parent_paf: Floats, whole: float, siblings: float) -> Floats:
    """(parent PAF x (whole + siblings) - whole) / siblings, where `whole` is the burden with a PAF of 1.

    From the chapters on alcohol and glucose, which pass on only an excess: the result is not below 0.
    """
    if whole == 0 or siblings == 0:
        return parent_paf
    return np.maximum(parent_paf - (1 - parent_paf) * (whole / siblings), 0)


def victim_weights(holds: Floats, burden: Floats) -> Floats:
    """[bands, groups]: a band's share of victims in each group, by the `burden` of those that it `holds`."""
    held = holds * burden
    total = held.sum(axis=1, keepdims=True)
    return np.divide(held, total, out=np.zeros(held.shape), where=total > 0)


def victim_pafs(driver_pafs: Floats, burden: Floats, passed: Floats) -> Floats:
    """PAF_i = sum over d of PAF_d x burden_d x passed[d, i] / burden_i, as [groups, draws], and at most 1.

    From the chapter on alcohol: `passed` is deaths per crash x the chance that the victim is in group i.
    """
    received = passed.T @ (driver_pafs * burden[:, None])
    pafs = np.divide(received, burden[:, None], out=np.zeros(received.shape), where=burden[:, None] > 0)
    return np.minimum(pafs, 1)
