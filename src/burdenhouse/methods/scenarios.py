"""What a scenario's rules do to one group of people's exposure."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from burdenhouse.methods.arrays import Floats


class Exposure(NamedTuple):
    """A mean, with its spread; or a category's share, with its level. Arrays are [draws]."""

    value: Floats
    sd: Floats | None = None
    level: Floats | None = None
    #: Those in a spread who lie beyond these are moved to them.
    floor: float = -np.inf
    cap: float = np.inf


class Rule(NamedTuple):
    """`category` and `destination` are categories' keys. Without the first, it acts on means and levels."""

    action: str
    amount: float
    category: str | None = None
    destination: str | None = None


_ACTIONS = {"cap": np.minimum, "floor": np.maximum, "shift": np.add, "scale": np.multiply}


def changed(people: Mapping[str, Exposure], rules: Iterable[Rule]) -> dict[str, Exposure]:
    """`people` is by category, and a mean's key is empty. The rules act in order.

    People who leave a category for no other are in none, and so have no excess risk.
    """
    result = dict(people)
    for rule in rules:
        if rule.category is None:
            result = {key: _with_doses_changed(each, not key, rule) for key, each in result.items()}
        elif origin := result.get(rule.category):
            result |= _with_share_changed(origin, result, rule)
    return result


def _with_doses_changed(exposure: Exposure, is_mean: bool, rule: Rule) -> Exposure:
    act, amount = _ACTIONS[rule.action], rule.amount
    if not is_mean:
        return exposure if exposure.level is None else exposure._replace(level=act(exposure.level, amount))
    if exposure.sd is None or not exposure.sd.any():
        return exposure._replace(value=act(exposure.value, amount))
    if rule.action == "scale" and amount == 0:
        return Exposure(exposure.value * 0)
    limited = exposure._replace(
        floor=float(act(exposure.floor, amount)), cap=float(act(exposure.cap, amount))
    )
    if rule.action in ("cap", "floor"):
        return limited
    sd = exposure.sd * amount if rule.action == "scale" else exposure.sd
    return limited._replace(value=act(exposure.value, amount), sd=sd)


def _with_share_changed(origin: Exposure, people: Mapping[str, Exposure], rule: Rule) -> dict[str, Exposure]:
    key = str(rule.category)
    if rule.action != "move":
        return {key: origin._replace(value=np.clip(_ACTIONS[rule.action](origin.value, rule.amount), 0, 1))}
    if rule.destination == key:
        return {}
    moved = origin.value * rule.amount
    result = {key: origin._replace(value=origin.value - moved)}
    if rule.destination:
        destination = people.get(rule.destination, Exposure(moved * 0))
        result[rule.destination] = destination._replace(value=destination.value + moved)
    return result


def without_limits(exposure: Exposure) -> Exposure:
    """A spread that has a floor or a cap, as the mean and SD that a lognormal one would be left with."""
    if exposure.sd is None or (np.isinf(exposure.floor) and np.isinf(exposure.cap)):
        return exposure
    mean, low, high = exposure.value.astype(np.float64), max(exposure.floor, 0), max(exposure.cap, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        sigma = np.sqrt(np.log1p((exposure.sd / mean) ** 2))
        z_low, z_high = ((np.log(limit) - np.log(mean)) / sigma + sigma / 2 for limit in (low, high))
        first, second = (
            mean**power
            * np.exp(power * (power - 1) * sigma**2 / 2)
            * (ndtr(z_high - power * sigma) - ndtr(z_low - power * sigma))
            + low**power * ndtr(z_low)
            + (0 if np.isinf(high) else high**power * ndtr(-z_high))
            for power in (1, 2)
        )
        first = np.where(np.isfinite(first), first, np.clip(mean, low, high))
        sd = np.sqrt(np.fmax(second - first**2, 0))
    return Exposure(first.astype(exposure.value.dtype), sd.astype(exposure.value.dtype))


def share_kept(before: Floats, after: Floats) -> Floats:
    """Of the attributable burden, when a PAF changes: the ratio of the excess risks, PAF / (1 - PAF)."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = (after / (1 - after)) / (before / (1 - before))
    return np.where(np.isfinite(ratio), np.maximum(ratio, 0), 1)
