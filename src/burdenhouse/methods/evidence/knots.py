"""The knot sets of an ensemble: drawn from a seed, or given."""

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.evidence.errors import EvidenceError
from burdenhouse.methods.evidence.settings import FitSettings

_ATTEMPTS = 2000
# Knots nearer than this share of the range count as the same knot.
_SMALLEST_GAP = 1e-7


def knot_sets(bounds: Array, settings: FitSettings) -> Array:
    """[member, knot], with the lowest and highest exposure in ``bounds`` as end knots."""
    lowest, highest = bounds.min(), bounds.max()
    if settings.knots is None:
        return _sample(bounds, settings)
    knots = _with_ends(np.array(settings.knots, dtype=float), lowest, highest)
    if not _distinct(knots).all():
        raise EvidenceError(
            f"The given knots must lie apart and inside the studies' exposures, {lowest:g} to {highest:g}.",
            "Give interior knots only, in the unit of the exposure.",
        )
    return knots


def _sample(bounds: Array, settings: FitSettings) -> Array:
    """Uniform on the placements that the bounds and the least gap allow, by rejection."""
    generator = np.random.default_rng(settings.seed)
    lowest, highest = bounds.min(), bounds.max()
    least, most = np.array(settings.knot_bounds, dtype=float).reshape(-1, 2).T
    shape = (settings.members, settings.interior_knots)
    strata = np.broadcast_to(np.arange(settings.members)[:, None], shape)
    exposures = np.unique(bounds.mean(axis=-1))

    accepted: list[Array] = []
    for _ in range(_ATTEMPTS):
        # A Latin hypercube covers each knot's bounds evenly, so the seed matters less.
        uniform = (generator.permuted(strata, axis=0) + generator.random(shape)) / settings.members
        shares = least + (most - least) * uniform
        if settings.knot_scale == "range":
            knots = _with_ends(lowest + shares * (highest - lowest), lowest, highest)
        else:
            knots = _with_ends(np.quantile(exposures, shares), lowest, highest)
        apart = (np.diff(_with_ends(shares, 0, 1)) >= settings.min_knot_gap).all(axis=1)
        accepted.extend(knots[apart & _distinct(knots)])
        if len(accepted) >= settings.members:
            return np.array(accepted[: settings.members])
    raise EvidenceError(
        "The knot bounds and the least gap leave almost no room for distinct, rising knots.",
        "Widen knot_bounds, list them from left to right, lower min_knot_gap, or use fewer knots.",
    )


def _with_ends(interior: Array, lowest: float, highest: float) -> Array:
    ends = np.ones((len(interior), 1))
    return np.hstack([ends * lowest, interior, ends * highest])


def _distinct(knots: Array) -> Flags:
    return np.diff(knots).min(axis=1) > _SMALLEST_GAP * (knots[:, -1] - knots[:, 0])
