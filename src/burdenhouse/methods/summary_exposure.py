"""The summary exposure value, and the level that counts as highest (GBD 2021 risk appendix, step 5)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import support
from burdenhouse.methods.risk_functions import Curve

_PERCENTILE = 0.95
# Where exactly 95% are at or below a level, rounding must not decide whether it or the next is taken.
_TIE = 1e-9
_STEP_WIDTH = 1e-4


class People(NamedTuple):
    """Groups of `size` people around each `mean`. Without a `shape`, all are at their mean."""

    size: Floats
    mean: Floats
    sd: Floats
    shape: Ensemble | None = None

    def count_up_to(self, level: float) -> float:
        shares = self.mean <= level if self.shape is None else self.shape.cdf(level, self.mean, self.sd)
        return float((self.size * shares).sum())

    def ends(self) -> Floats:
        return self.mean if self.shape is None else np.concatenate(support(self.mean, self.sd))


def summary_exposure(paf: Floats, highest_risk: Floats) -> Floats:
    """PAF / (1 - PAF) over (highest RR - 1): from 0 for no excess risk, to 1 if all have the highest.

    It is 0 for a PAF below 0 or a highest RR of 1 or less, and 1 in a place that is more exposed than
    what counts as highest.
    """
    excess, most = np.maximum(paf, 0), (1 - paf) * (highest_risk - 1)
    return excess / np.maximum(most, np.maximum(excess, 1e-30)) * (highest_risk > 1)


def share_above(shape: Ensemble, mean: Floats, sd: Floats, threshold: float) -> Floats:
    """For [rows, draws] of means. It is the mean of a step, which is much quicker to take than a CDF."""
    levels = threshold * np.array([1 - _STEP_WIDTH, 1 + _STEP_WIDTH])
    step = Curve(levels, np.array([[1], [2]], dtype=mean.dtype))
    return np.clip(mean_relative_risks(shape, mean, sd, [step], levels[:1], "high")[0] - 1, 0, 1)


def extreme_level(everyone: Sequence[People], tmrel: float, is_upper: bool) -> float:
    """The 95th percentile of everyone's exposure, or the 5th.

    One on the safe side of the TMREL has no excess risk to divide by. It is then taken among the people on
    the harmful side.
    """
    total = sum(float(people.size.sum()) for people in everyone)

    def share_short_of(level: float) -> float:
        if is_upper:
            return sum(people.count_up_to(level) for people in everyone) / total
        return 1 - sum(people.count_up_to(np.nextafter(level, -np.inf)) for people in everyone) / total

    safe = share_short_of(tmrel)
    if safe > 1 - 100 * _TIE:
        return tmrel
    wanted = (_PERCENTILE if safe < _PERCENTILE - _TIE else safe + _PERCENTILE * (1 - safe)) - _TIE
    ends = np.concatenate([people.ends() for people in everyone])
    farthest = float(ends.max() if is_upper else ends.min())
    tolerance = 1e-9 * abs(farthest - tmrel)
    return float(brentq(lambda level: share_short_of(level) - wanted, tmrel, farthest, xtol=tolerance))


def steadied(level: float, tmrel: float) -> float:
    """Rounded at the second digit of its distance from the TMREL, so that small changes seldom move it.

    >>> steadied(163.4, tmrel=110), steadied(6.83, tmrel=5.1)
    (163.0, 6.8)
    """
    # Digits past these are the search's own, and must not tip a level such as 42.5.
    level = float(f"{level:.6g}")
    distance = float(f"{abs(level - tmrel):.6g}")
    return round(level, 1 - math.floor(math.log10(distance))) if distance else level
