"""Babies over the grid (GBD 2021 risk factors appendix: low birthweight and short gestation, steps A-C).

`gains` are the weeks and the grams, each [draws], that every baby gains in a counterfactual.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.special import exprel, ndtr, ndtri

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.births.grid import GESTATION, WEIGHT, Grid
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.spreads import share_below

NO_GAINS = (np.zeros(1), np.zeros(1))
_NOBODY = 1e-13


class SurvivalBB8(NamedTuple):
    """The BB8 copula turned by 180 degrees, so that it binds the lower tails most.

    C(u, v) = u + v - 1 + B(1 - u, 1 - v), where B(u, v) = (1 - (1 - g(u) g(v) / g(1))^(1/theta)) / delta
    and g(u) = 1 - (1 - delta u)^theta.
    """

    theta: float
    delta: float

    def cdf(self, u: Floats, v: Floats) -> Floats:
        def g(share: Floats | float) -> Floats | float:
            return 1 - (1 - self.delta * share) ** self.theta

        inner = np.maximum(1 - g(1 - u) * g(1 - v) / g(1.0), 0)
        return u + v - 1 + (1 - inner ** (1 / self.theta)) / self.delta


class Margin(NamedTuple):
    shape: Ensemble
    mean: Floats
    sd: Floats

    def below(self, levels: Floats) -> Floats:
        return np.clip(share_below(self.shape, levels, self.mean, self.sd), 0, 1)


@dataclass(frozen=True)
class JoinedMargins:
    margins: Sequence[Margin]
    copula: SurvivalBB8

    def shares(self, grid: Grid, gains: Sequence[Floats] = NO_GAINS) -> Floats:
        weeks, grams = (
            np.pad(margin.below(edges[1:-1, None] - gain), ((1, 1), (0, 0)), constant_values=((0, 1), (0, 0)))
            for margin, edges, gain in zip(self.margins, grid.edges, gains, strict=True)
        )
        below_both = self.copula.cdf(weeks[:, None], grams[None])
        return grid.binned(np.maximum(np.diff(np.diff(below_both, axis=0), axis=1), 0))

    def born_before(self, weeks: Floats) -> Floats:
        return self.margins[GESTATION].below(weeks)


@dataclass(frozen=True)
class BinnedBabies:
    """Each margin is smoothed and shifted. The babies who leave a span leave all of its bins alike."""

    grid: Grid
    given: Floats

    def shares(self, grid: Grid, gains: Sequence[Floats] = NO_GAINS) -> Floats:
        cells = grid.in_cells(self.given)
        for axis in (GESTATION, WEIGHT):
            if gains[axis].any():
                along, edges = cells.swapaxes(0, axis), grid.edges[axis]
                spans = along.sum(axis=1)
                below = _below(spans, edges, edges[1:-1, None] - gains[axis])
                # [edges, spans, draws]: how much of each span ends up below each edge.
                staying = (below[:, None] - spans.cumsum(axis=0) + spans) / np.maximum(spans, _NOBODY)
                moved = np.einsum("esd,sod->eod", np.clip(staying, 0, 1), along)
                along = np.diff(moved, axis=0, prepend=0, append=along.sum(axis=0, keepdims=True))
                cells = np.maximum(along, 0).swapaxes(0, axis)
        return grid.binned(cells)

    def born_before(self, weeks: Floats) -> Floats:
        return _below(self.grid.totals(self.given, GESTATION), self.grid.edges[GESTATION], weeks[None])[0]


def _below(spans: Floats, edges: Floats, levels: Floats) -> Floats:
    """The share below [levels, draws], by a monotone cubic through the probits of the cumulative shares.

    Tails are nearly straight on that scale. A flat density in each span would understate a shift.
    """
    probits = ndtri(np.clip(np.pad(spans.cumsum(axis=0), ((1, 0), (0, 0))), _NOBODY, 1 - _NOBODY))
    if len(spans) > 2:
        # The first span is open-ended, so the tail goes on through it at the slope of the second.
        probits[0] = probits[1] - (probits[2] - probits[1]) * (edges[1] - edges[0]) / (edges[2] - edges[1])
    levels = np.clip(levels, edges[0], edges[-1])
    span = np.minimum(np.searchsorted(edges, levels, side="right") - 1, len(spans) - 1)
    found, past = np.zeros(1), levels - edges[span]
    for coefficient in PchipInterpolator(edges, probits).c:
        found = found * past + np.take_along_axis(coefficient, span, axis=0)
    return ndtr(found)


def hazards(entering: Floats, risks: Floats, all_cause: Floats) -> Floats:
    """Each bin's death rate times the length of an age band: in step with its RR, averaging `all_cause`."""
    return all_cause * risks / (entering * risks).sum(axis=0)


def live_through(entering: Floats, hazard: Floats) -> tuple[Floats, Floats]:
    """Each bin's share of the time that is lived in an age band, and of the babies who outlive it."""
    time, survivors = entering * exprel(-hazard), entering * np.exp(-hazard)
    return time / time.sum(axis=0), survivors / survivors.sum(axis=0)
