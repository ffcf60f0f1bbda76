"""The relative risk of having a mediator shifted (GBD 2021 risk factors appendix, section 2.6.3).

    RR(s) = integral of RR_B(b + s) / RR_B(b) x p(b) db

where p is the mediator's distribution. The appendix leaves b out of the numerator, so that RR(0) is not 1.

RR(s) is as smooth as p, however kinked RR_B is. So it is taken at a few even strides, and interpolated.
At those, b and b + s fall on one lattice, where RR_B is read once for all places.
"""

from collections.abc import Callable

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.families import SUPPORT_Z
from burdenhouse.methods.shifts.people import People, Spread, shares_at

_QUICK_STRIDES_PER_SD, _FINE_STRIDES_PER_SD = 4, 32
# A jump in a curve is placed to within half of a lattice's step, so such a curve takes a finer lattice.
_STEPS_PER_STRIDE_AT_JUMPS = 16
# Shifts that span more SDs than this hardly feel the spread, and would need a vast lattice.
_MOST_SDS = 40
_BLOCK = 32


class MediatorRisks:
    """`risks_at` takes its levels [levels, draws or 1] to relative risks [curves, levels, draws]."""

    def __init__(self, risks_at: Callable[[Floats], Floats], has_jumps: bool = False) -> None:
        self._risks_at = risks_at
        self._steps_per_stride = _STEPS_PER_STRIDE_AT_JUMPS if has_jumps else 1
        self._blocks: dict[tuple[float, int], Floats] = {}

    def shifted(self, mediator: People | Spread, shifts: Floats) -> Floats:
        """RR(s) at [shifts, draws], as [curves, shifts, draws]."""
        if isinstance(mediator, People):
            return self._person_by_person(mediator, shifts)
        # The spread around the median, which in a skewed distribution is narrower than the SD.
        width = float(np.mean(mediator.exposures.median * mediator.exposures.log_reach)) / SUPPORT_Z
        if max(np.abs(shifts).max(), np.ptp(mediator.mean)) > _MOST_SDS * width:
            return self._person_by_person(mediator.people(mediator.mean, "both"), shifts)
        # A jump reads the density at one point, and the tables of tails cannot give that at fine strides.
        is_quick = shifts.dtype == np.float32 or self._steps_per_stride > 1
        per_sd = _QUICK_STRIDES_PER_SD if is_quick else _FINE_STRIDES_PER_SD
        # Rounded, so that places share lattices, though none depends on another's data.
        stride = float(2 ** (np.round(2 * np.log2(width / per_sd)) / 2))
        strides, weights = _cubic_weights(shifts / stride)
        excess = self._on_lattice(mediator, stride, strides) - 1
        excess[:, strides.index(0)] = 0
        return 1 + np.einsum("cjd,sjd->csd", excess, weights)

    def _person_by_person(self, mediator: People, shifts: Floats) -> Floats:
        weights = mediator.shares / self._risks_at(mediator.levels)
        return np.asarray(
            sum(weights[:, [i]] * self._risks_at(level + shifts) for i, level in enumerate(mediator.levels))
        )

    def _on_lattice(self, mediator: Spread, stride: float, strides: range) -> Floats:
        """RR(s) at whole strides, as [curves, strides, draws]."""
        per_stride, dtype = self._steps_per_stride, mediator.mean.dtype
        step = stride / per_stride
        first = int(np.floor(mediator.exposures.level_at(-1.0).min() / step)) - 1
        stop = int(np.ceil(mediator.exposures.level_at(1.0).max() / step)) + 2
        levels = (np.arange(first, stop)[:, None] * step).astype(dtype)
        shares = shares_at(levels, mediator.distances(levels))
        # Sharing people between levels widens their spread. This narrows it back.
        shares -= np.diff(shares, n=2, axis=0, prepend=dtype.type(0), append=dtype.type(0)) / 12

        risks = self._read(step, first + strides[0] * per_stride, stop + strides[-1] * per_stride, dtype)
        moved = [risks[:, index * per_stride :][:, : len(levels)] for index in range(len(strides))]
        weights = shares / moved[strides.index(0)]
        return np.stack([np.einsum("cld,cld->cd", weights, each) for each in moved], axis=1)

    def _read(self, step: float, first: int, stop: int, dtype: np.dtype[np.floating]) -> Floats:
        parts = []
        for start in range(first - first % _BLOCK, stop, _BLOCK):
            if (step, start) not in self._blocks:
                levels = np.arange(start, start + _BLOCK)[:, None] * step
                self._blocks[step, start] = self._risks_at(levels.astype(dtype))
            parts.append(self._blocks[step, start][:, max(first - start, 0) : stop - start])
        return np.concatenate(parts, axis=1)


def _cubic_weights(positions: Floats) -> tuple[range, Floats]:
    """Lagrange's weights [shifts, strides, draws] on four strides that never span 0, where RR(s) bends."""
    distance = np.abs(positions)
    nearest = np.maximum(np.floor(distance) - 1, 0)
    t, sign = distance - nearest, np.where(positions < 0, -1, 1)
    inner = sign * nearest.astype(np.intp)
    outer = inner + 3 * sign
    strides = range(min(outer.min(), 0), max(outer.max(), 0) + 1)
    count, draws = positions.shape
    weights = np.zeros((count, len(strides), draws), positions.dtype)
    index = (np.arange(count)[:, None] * len(strides) + inner - strides[0]) * draws + np.arange(draws)
    early, late = t * (t - 1), (t - 2) * (t - 3)
    for weight in (late * (1 - t) / 6, late * t / 2, early * (3 - t) / 2, early * (t - 2) / 6):
        weights.put(index, weight)
        index += sign * draws
    return strides, weights
