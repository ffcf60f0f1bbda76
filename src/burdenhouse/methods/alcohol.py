"""Alcohol drunk, and its mean relative risk (GBD 2021 risk factors appendix, High alcohol use)."""

from functools import cache, cached_property

import numpy as np
from scipy.special import gammainc, gammaincc

from burdenhouse.methods.arrays import Floats

_DAYS_A_YEAR = 365
# The table of `_limited_share`, over ln(limit / mean). Reading it is true to about 1e-7.
_TABLE_START, _TABLE_END, _TABLE_STEPS = -30.0, 6.0, 2**15
_TINY = 1e-30


def litres_drunk(recorded: Floats, unrecorded_share: Floats, abroad: Floats, by_visitors: Floats) -> Floats:
    """Residents' litres: recorded / (1 - unrecorded share) + what they drink abroad - what visitors drink."""
    return recorded / (1 - unrecorded_share) + abroad - by_visitors


def supply_factor(litres: Floats, drinkers: Floats, surveyed: Floats, grams_per_litre: float) -> Floats:
    """What the `surveyed` grams a day are multiplied by, so that the `drinkers` drink `litres` in a year.

    `drinkers` (people) and `surveyed` are [cells, draws]. A draw in which nobody drinks has a factor of 0.
    """
    reported = (drinkers * surveyed).sum(axis=0, dtype=np.float64)
    supplied = litres * grams_per_litre / _DAYS_A_YEAR
    return np.divide(supplied, reported, out=np.zeros(reported.shape), where=reported > 0)


def limited_mean(limit: Floats, mean: Floats, sd_per_mean: float) -> Floats:
    """E[min(X, limit)] for a gamma X, which is the area under P(X > x) from 0 to the limit."""
    values, rises = _limited_share(sd_per_mean)
    scale = _TABLE_STEPS / (_TABLE_END - _TABLE_START)
    ln_limit, ln_mean = (np.log(np.maximum(each, _TINY), dtype=np.float64) for each in (limit, mean))
    position = ((ln_limit - _TABLE_START) * scale - ln_mean * scale).clip(0, _TABLE_STEPS)
    step = position.astype(np.intp)
    return np.minimum(limit * (values.take(step) + (position - step) * rises.take(step)), mean)


@cache
def _limited_share(sd_per_mean: float) -> tuple[Floats, Floats]:
    """E[min(X, limit)] / limit, which depends on limit / mean alone, and its rise to the next step."""
    shape, ratio = sd_per_mean**-2, np.exp(np.linspace(_TABLE_START, _TABLE_END, _TABLE_STEPS + 1))
    values = gammainc(shape + 1, shape * ratio) / ratio + gammaincc(shape, shape * ratio)
    return values, np.diff(values, append=values[-1])


class DoseCurves:
    """Relative risks [curves, levels, draws], straight between `levels` from 0 to the highest dose."""

    def __init__(self, levels: Floats, risks: Floats) -> None:
        self.levels, self.risks = levels, risks
        self._slopes = np.diff(risks, axis=1) / np.diff(levels).astype(risks.dtype)[:, None]

    @cached_property
    def highest(self) -> Floats:
        """Each curve's highest risk over its lowest, [curves, draws]."""
        return self.risks.max(axis=1) / self.risks.min(axis=1)

    def pafs(self, drinkers: Floats, mean: Floats, sd_per_mean: float, tmrel: Floats) -> Floats:
        """[curves, draws], from the share of drinkers, their mean dose and the TMREL, each [draws].

        Abstainers, and drinkers under the TMREL, have RR 1. Those past the last level have its risk. So

            mean RR = 1 + drinkers x integral from the TMREL to the last level of f'(x) P(X > x) dx / f(TMREL)

        which has a closed form, because f is straight between its levels.
        """
        tmrel = np.clip(tmrel, self.levels[0], self.levels[-1])
        areas = limited_mean(self.levels[:, None], mean, sd_per_mean)
        areas = np.diff(np.maximum(areas, limited_mean(tmrel, mean, sd_per_mean)), axis=0)
        rise = np.einsum("cld,ld->cd", self._slopes, areas.astype(self._slopes.dtype))
        segment, draw = self.levels[1:-1].searchsorted(tmrel, "right"), np.arange(len(tmrel))
        at_tmrel = self.risks[:, segment, draw] + self._slopes[:, segment, draw] * (
            tmrel - self.levels[segment]
        )
        excess = drinkers * rise / at_tmrel
        return excess / (1 + excess)
