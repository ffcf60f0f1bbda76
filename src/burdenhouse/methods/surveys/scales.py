"""The scales on which a pattern is added to a level."""

import numpy as np
from scipy import special

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.surveys.observations import Scale, runs


def to_natural(scale: Scale, scaled: Array) -> Array:
    if scale == "plain":
        return scaled
    return np.exp(scaled) if scale == "log" else special.expit(scaled)


def slope(scale: Scale, scaled: Array) -> Array:
    """How fast the natural value rises with the scaled one."""
    if scale == "plain":
        return np.ones_like(scaled)
    if scale == "log":
        return np.exp(scaled)
    smaller_odds = np.exp(-np.abs(scaled))
    return smaller_odds / (1 + smaller_odds) ** 2


def person_variance(scale: Scale, value: Array) -> Array:
    """The variance between people, up to a constant: a fixed SD, a fixed CV, or the binomial's."""
    if scale == "plain":
        return np.ones_like(value)
    return value**2 if scale == "log" else value * (1 - value)


def at_limit(scale: Scale, value: Array) -> Flags:
    """The zeros and ones that lie infinitely far along the scale."""
    return ((value == 0) & (scale != "plain")) | ((value == 1) & (scale == "logit"))


def matching_shift(scale: Scale, target: Array, owner: Ints, share: Array, pattern: Array) -> Array:
    """For each owner, the shift of the pattern that makes its share-weighted mean equal the target.

    ``owner`` is sorted, each owner's shares sum to 1, and no target is at a limit.
    """
    if scale == "plain":
        return target - np.bincount(owner, share * pattern)
    if scale == "log":
        return np.log(target) - np.log(np.bincount(owner, share * np.exp(pattern)))

    _, first = runs(owner)
    wanted, odds_ratio = special.logit(target), np.exp(pattern)
    low = wanted - np.maximum.reduceat(pattern, first)
    high = wanted - np.minimum.reduceat(pattern, first)
    shift = wanted - np.bincount(owner, share * pattern)
    for step in range(80):
        odds = np.exp(shift)[owner] * odds_ratio
        not_share = 1 / (1 + odds)
        unexposed = share * not_share
        exposed = unexposed * odds
        mean, rest = np.add.reduceat(exposed, first), np.add.reduceat(unexposed, first)
        miss = np.log(mean / rest) - wanted
        done = np.abs(miss) <= 1e-14 * (1 + np.abs(wanted))
        if done.all():
            break
        low, high = np.where(miss < 0, shift, low), np.where(miss > 0, shift, high)
        newton = shift - miss * mean * rest / np.add.reduceat(exposed * not_share, first)
        # Newton's method can circle where the pattern is very steep; bisection cannot.
        trusted = (newton >= low) & (newton <= high) & (step < 20)
        shift = np.where(done, shift, np.where(trusted, newton, (low + high) / 2))
    return shift
