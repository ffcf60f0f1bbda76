"""Making one country's draws agree: divisions with their whole, and shares with their total."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.stgpr import aggregate, rake, squeeze
from burdenhouse.steps.observations.splitting import bounded_scale

# Raking and squeezing each disturb the other, by less each round.
_MOST_ROUNDS = 50
_CLOSE_ENOUGH = 1e-6


class Division(NamedTuple):
    """Positions along the draws' first axis."""

    parent: int
    children: NDArray[np.intp]
    is_aggregated: bool


def reconcile(
    draws: dict[str, Floats],
    series: Sequence[Mapping[str, Any]],
    divisions: Sequence[Division],
    people: Floats,
) -> None:
    """Change each series' [place, sex, age, year, draw] in place. `divisions` run from the top down."""
    shares = [each["series_key"] for each in series if each["role"] == "share"]
    total: Any = next((draws[each["series_key"]] for each in series if each["role"] == "total"), None)
    total = 1.0 if total is None and series[0]["lists_everyone"] else total

    def squeezed() -> float:
        """Squeeze the shares, and return the most that it changed any."""
        before = np.stack([draws[key] for key in shares])
        after = squeeze(before, total)
        for key, values in zip(shares, after, strict=True):
            draws[key][...] = values
        return float(np.abs(after - before).max())

    if shares:
        squeezed()
    for values in draws.values():
        for division in (division for division in divisions[::-1] if division.is_aggregated):
            values[division.parent] = aggregate(values[division.children], people[division.children])
    for _ in range(_MOST_ROUNDS if divisions else 0):
        for each in series:
            _rake(draws[each["series_key"]], bounded_scale(each), divisions, people)
        if not shares or squeezed() < _CLOSE_ENOUGH:
            break


def _rake(values: Floats, scale: str, divisions: Sequence[Division], people: Floats) -> None:
    for parent, children, _ in divisions:
        if scale == "plain":
            values[children] += values[parent] - aggregate(values[children], people[children])
        else:
            method = "logit" if scale == "logit" else "ratio"
            whole = np.minimum(values[parent], 1) if scale == "logit" else values[parent]
            values[children] = rake(values[children], people[children], whole, method)
