"""Ensemble distributions with their tails left on, and the SD that gives them their prevalences.

A generic spread is cut at about three SDs. Severe wasting and very early births lie beyond that, and have
the highest risks of all.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import map_coordinates

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import fit
from burdenhouse.methods.surveys.shape_table import CV_RANGE
from burdenhouse.methods.surveys.tail_fit import Threshold, sd_from_tails

# Rows are even in ln(CV), and columns in asinh(standard score), which is dense near the mean and reaches far.
_LOG_CVS = np.log(np.geomspace(CV_RANGE[0], CV_RANGE[1], 257))
_SCORES = np.linspace(-5.5, 5.5, 2049)
# All three are in ln(SD).
_NUDGE, _LONGEST_STEP, _SETTLED = 0.01, 0.3, 1e-4
_MOST_STEPS = 25


class SdRange(NamedTuple):
    least: float
    typical: float
    most: float


def share_below(shape: Ensemble, level: ArrayLike, mean: ArrayLike, sd: ArrayLike) -> Floats:
    """The uncut ensemble's CDF. The arguments broadcast together, and `mean` and `sd` are positive."""
    mean, sd = np.asarray(mean, dtype=np.float64), np.asarray(sd, dtype=np.float64)
    row = (np.log(sd / mean) - _LOG_CVS[0]) / (_LOG_CVS[1] - _LOG_CVS[0])
    column = (np.arcsinh((level - mean) / sd) - _SCORES[0]) / (_SCORES[1] - _SCORES[0])
    return map_coordinates(_table(shape), np.broadcast_arrays(row, column), order=1, mode="nearest")


def sd_from_prevalences(
    shape: Ensemble, levels: Floats, prevalences: Floats, mean: Floats, allowed: SdRange
) -> Floats:
    """[cells, draws]: the SD with the least squared error in the shares below `levels`.

    `levels` is [thresholds], `prevalences` [thresholds, cells, draws] and `mean` [cells, draws]. Each cell's
    central values are searched for the best of all fits, and Gauss-Newton steps take each draw from there.
    """
    centre = mean.mean(axis=1, dtype=np.float64)
    start = sd_from_tails(
        centre,
        [Threshold("below", level) for level in levels],
        list(np.clip(prevalences.mean(axis=2, dtype=np.float64), 0, 1)),
        shape,
        allowed.typical / centre,
    ).sd
    bounds = np.log([allowed.least, allowed.most])
    log_sd = np.repeat(np.clip(np.log(start), *bounds), mean.shape[1])
    means, wanted, moving = mean.ravel(), prevalences.reshape(len(levels), -1), np.arange(mean.size)
    for count in range(_MOST_STEPS):
        here, beside = (
            share_below(shape, levels[:, None], means[moving], np.exp(log_sd[moving] + nudge))
            for nudge in (0, _NUDGE)
        )
        slope = (beside - here) / _NUDGE
        step = (slope * (wanted[:, moving] - here)).sum(axis=0) / np.maximum((slope**2).sum(axis=0), 1e-300)
        # Where no SD fits, steps can leap to and fro across the best one. A shrinking limit settles them.
        limit = _LONGEST_STEP * 0.8**count
        moved = np.clip(log_sd[moving] + np.clip(step, -limit, limit), *bounds)
        is_moving = np.abs(moved - log_sd[moving]) > _SETTLED
        log_sd[moving] = moved
        if not (moving := moving[is_moving]).size:
            break
    return np.exp(log_sd).reshape(mean.shape)


@lru_cache(maxsize=16)
def _table(shape: Ensemble) -> Floats:
    """Every family scales with its mean, so one table serves all means. Reading it beats the families."""
    cv = np.exp(_LOG_CVS)[:, None]
    levels = 1 + cv * np.sinh(_SCORES)
    return np.sum([weight * fit(name, 1.0, cv).cdf(levels) for name, weight in shape.weights.items()], axis=0)
