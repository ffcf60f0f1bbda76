"""Making estimates agree: parts with their whole, and categories with their total.

Draws are [child, ..., draw], and a population is [child, ...] without the draws.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, logit

from burdenhouse.methods.arrays import Array, Floats
from burdenhouse.methods.stgpr.errors import StGprError

# Shares of 0 and 1 are moved this far inside, so that a shift in logits can reach any parent.
_EDGE = 1e-12
_WIDEST_SHIFT = 60.0


def aggregate(children_draws: Floats, population: ArrayLike) -> Floats:
    """The population-weighted mean. Where nobody lives, the children count equally."""
    return (_shares(children_draws, population) * children_draws).sum(axis=0).astype(children_draws.dtype)


def rake(
    children_draws: Floats, children_population: ArrayLike, parent_draws: Floats, method: str = "ratio"
) -> Floats:
    """Children whose weighted mean is the parent, draw by draw.

    ``ratio`` multiplies them all by one number. ``logit`` adds one number to their logits, which keeps
    proportions within 0 and 1.
    """
    if method not in ("ratio", "logit"):
        raise StGprError(f"The raking method is {method!r}.", "Use ratio or logit.")
    shares = _shares(children_draws, children_population)
    parent = np.broadcast_to(parent_draws, children_draws.shape[1:])
    highest = 1 if method == "logit" else np.inf
    if not all(((draws >= 0) & (draws <= highest)).all() for draws in (children_draws, parent)):
        raise StGprError(
            f"Raking by {method} needs values {'from 0 to 1' if method == 'logit' else 'of 0 or more'}.",
            "Use the other method, or aggregate the parts instead.",
        )
    if method == "logit":
        return _shift_logits(children_draws, shares, parent).astype(children_draws.dtype)
    mean = (shares * children_draws).sum(axis=0)
    raked = np.where(mean > 0, children_draws * (parent / np.where(mean > 0, mean, 1)), parent)
    return raked.astype(children_draws.dtype)


def squeeze(shares: Floats, total: ArrayLike | None = None) -> Floats:
    """Scale [category, ...] to sum to ``total``, or with None, to at most 1.

    Where every category is 0, they divide the total equally.
    """
    found = shares.sum(axis=0, dtype=np.float64)
    wanted = np.minimum(found, 1) if total is None else np.broadcast_to(total, found.shape)
    if not all((np.isfinite(values) & (values >= 0)).all() for values in (shares, wanted)):
        raise StGprError("A share or a total is negative or blank.", "Model shares on the logit scale.")
    scaled = np.where(found > 0, shares * (wanted / np.where(found > 0, found, 1)), wanted / len(shares))
    return scaled.astype(shares.dtype)


def _shares(children_draws: Floats, population: ArrayLike) -> Array:
    people = np.asarray(population, dtype=float)
    if people.ndim != children_draws.ndim - 1 or len(people) != len(children_draws):
        raise StGprError(
            f"The population has the shape {people.shape}, and the draws {children_draws.shape}.",
            "Give it every axis but the draws'.",
        )
    if not (np.isfinite(people) & (people >= 0)).all():
        raise StGprError("A population is negative or blank.", "Correct it.")
    people = np.where(people.sum(axis=0) > 0, people, 1)
    return (people / people.sum(axis=0))[..., None]


def _shift_logits(children: Floats, shares: Array, parent: Floats) -> Array:
    """Newton's method on the logit of the mean, which is nearly straight, kept inside a bracket."""
    logits = logit(np.clip(children.astype(float), _EDGE, 1 - _EDGE))
    target = logit(np.clip(parent.astype(float), _EDGE, 1 - _EDGE))
    shift = np.zeros(parent.shape)
    low, high = shift - _WIDEST_SHIFT, shift + _WIDEST_SHIFT
    is_inside = (parent > 0) & (parent < 1)
    for attempt in range(100):
        raked = expit(logits + shift)
        weighted = shares * raked
        mean = np.clip(weighted.sum(axis=0), 1e-300, 1 - 1e-16)
        is_open = is_inside & (np.abs(mean - parent) > 1e-10 * parent + _EDGE)
        if not is_open.any():
            break
        gap = logit(mean) - target
        low, high = np.where(gap < 0, shift, low), np.where(gap > 0, shift, high)
        slope = (weighted * (1 - raked)).sum(axis=0) / (mean * (1 - mean))
        step = shift - gap / np.maximum(slope, 1e-12)
        is_safe = (low < step) & (step < high) & (attempt < 30)
        shift = np.where(is_open, np.where(is_safe, step, (low + high) / 2), shift)
    return np.where(is_inside, raked, parent)
