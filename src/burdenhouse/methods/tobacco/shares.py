"""Exposure to secondhand smoke and to chewing tobacco (GBD 2021 risk factors appendix, their chapters)."""

import numpy as np

from burdenhouse.methods.arrays import Floats


def exposed_non_smokers(home: Floats, work: Floats, daily: Floats) -> Floats:
    """P(at home or at work) x P(not a daily smoker), with the three independent."""
    return (1 - (1 - home) * (1 - work)) * (1 - daily)


def chewing_share(chewed: Floats, not_chewed: Floats) -> Floats | None:
    """chewed / (chewed + not chewed). A draw with neither takes the others' share. None if none has any."""
    either = chewed + not_chewed
    if not either.any():
        return None
    return np.where(either > 0, chewed / np.where(either > 0, either, 1), chewed.sum() / either.sum())
