"""A population's exposure as a few levels with their shares, so that any function of it can be averaged."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.risk_functions import Harmful
from burdenhouse.methods.tails import Exposures

# Draws are float32. Central values are float64, and can afford many more levels.
_QUICK_STEPS, _FINE_STEPS = 24, 512
_MOST_EXPOSED = 0.05


class People(NamedTuple):
    """Both are [levels, draws], and the shares sum to 1."""

    levels: Floats
    shares: Floats

    @classmethod
    def all_at(cls, level: Floats) -> "People":
        return cls(level[None], np.ones_like(level[None]))

    def mean_of(self, values: Floats) -> Floats:
        """[..., levels, draws] to [..., draws]."""
        return np.asarray(np.einsum("...ld,ld->...d", values, self.shares))

    def people(self, tmrel: Floats, harmful: Harmful) -> "People":
        """As `Spread.people`. These need no cutting."""
        return self


@dataclass(frozen=True, eq=False)
class Spread:
    """An ensemble distribution. `mean` and `sd` are [draws], and above 0."""

    shape: Ensemble
    mean: Floats
    sd: Floats

    @cached_property
    def exposures(self) -> Exposures:
        mean, sd = self.mean.astype(np.float64), self.sd.astype(np.float64)
        return Exposures.of(self.shape, mean, sd, np.zeros(1)).astype(self.mean.dtype)

    def people(self, tmrel: Floats, harmful: Harmful) -> People:
        """Levels across the harmful side. Everyone on the safe side is at the one next to the TMREL."""
        dtype = self.mean.dtype
        top, cut = np.ones_like(self.mean), self.exposures.position_of(tmrel.astype(dtype))
        low, high = cut if harmful == "high" else -top, cut if harmful == "low" else top
        along = np.linspace(0, 1, 1 + (_QUICK_STEPS if dtype == np.float32 else _FINE_STEPS), dtype=dtype)
        levels = self.exposures.level_at(low + (high - low) * along[:, None])
        distances = self.distances(levels)
        # Richardson's extrapolation from every other level cancels the error of straight lines.
        shares = shares_at(levels, distances) * dtype.type(4 / 3)
        shares[::2] -= shares_at(levels[::2], distances[::2]) / 3
        return People(levels, shares)

    def distances(self, levels: Floats) -> Floats:
        """E[max(X - level, 0)], as [levels, draws]."""
        return self.exposures.distance("above", levels) + np.maximum(
            self.exposures.level_at(-1.0) - levels, 0
        )


def shares_at(levels: Floats, distances: Floats) -> Floats:
    """Share each person between the two levels on either side, in the way that keeps the mean."""
    passed = -np.diff(distances, axis=0) / np.maximum(np.diff(levels, axis=0), 1e-30)
    everyone = np.ones_like(distances[:1])
    return -np.diff(np.concatenate([everyone, passed.clip(0, 1), 0 * everyone]), axis=0)


def most_exposed(populations: Sequence[People], harmful: Harmful) -> float:
    """The level that 5% of people are beyond, where each population counts alike."""
    levels = np.concatenate([people.levels.mean(axis=1) for people in populations])
    shares = np.concatenate([people.shares.mean(axis=1) for people in populations]).clip(0)
    order = np.lexsort((shares, levels))
    below = (np.cumsum(shares[order]) - shares[order] / 2) / shares.sum()
    return float(np.interp(_MOST_EXPOSED if harmful == "low" else 1 - _MOST_EXPOSED, below, levels[order]))
