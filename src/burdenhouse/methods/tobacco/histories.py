"""What smokers have accumulated since they started or stopped (GBD 2021 risk factors appendix, smoking).

The appendix samples histories. A history here is the same: an age of starting, and then an amount in each
year of age. A smoker keeps their standard score z among their cohort, so that from age s they accumulate

    M(s) + z S(s), with M and S the sums of the yearly means and SDs from s to their present age.

The mean of that is E[M], and its variance Var[M] + E[S^2]. Both are summed over s, with no sampling error.
"""

import math

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.tails import Exposures

CIGARETTES_PER_PACK = 20
# If fewer than this have passed the event by their age, those few are taken to have just done so.
_LEAST_PASSED = 1e-3


def years_of_age(age: float) -> Floats:
    """The edges of the years of age that have been lived: 0, 1, ..., and `age` itself."""
    return np.append(np.arange(math.ceil(age), dtype=float), age)


def pack_years(
    age: float, shape: Ensemble, start: Floats, start_sd: Floats | None, amount: Floats, amount_sd: Floats
) -> tuple[Floats, Floats]:
    """The mean and SD among current smokers of this age, each [draws].

    `start` and `start_sd` are [draws] of their age at initiation, which is cut off at `age`.
    `amount` and `amount_sd` are [years of age, draws] of cigarettes a day.
    """
    mean, sd = _accumulated(age, shape, start, start_sd, amount, amount_sd)
    return mean / CIGARETTES_PER_PACK, sd / CIGARETTES_PER_PACK


def years_since(age: float, shape: Ensemble, event: Floats, event_sd: Floats | None) -> tuple[Floats, Floats]:
    """The mean and SD of the time since an event, among those of this age who have passed it."""
    return _accumulated(age, shape, event, event_sd, np.ones((1, 1)), np.zeros((1, 1)))


def _accumulated(
    age: float, shape: Ensemble, start: Floats, start_sd: Floats | None, rate: Floats, rate_sd: Floats
) -> tuple[Floats, Floats]:
    edges = years_of_age(age)[:, None]
    lengths = np.diff(edges, axis=0)
    gains, spreads = rate * lengths, rate_sd * lengths
    if start_sd is None or not start_sd.all():
        begun: Floats = np.clip((edges[1:] - start) / lengths, 0, 1)
        return (begun * gains).sum(axis=0), (begun * spreads).sum(axis=0)
    begun = _share_begun(edges, shape, start.astype(float), start_sd.astype(float))
    mean = (begun * gains).sum(axis=0)
    square = (begun * (_rise_in_square(gains) + _rise_in_square(spreads))).sum(axis=0)
    return mean, np.sqrt(np.maximum(square - mean**2, 0))


def _share_begun(edges: Floats, shape: Ensemble, start: Floats, sd: Floats) -> Floats:
    """In each year of age, the mean share who have begun, of those who have by the last edge."""
    start = np.maximum(start, 1e-3 * sd)
    people = Exposures.of(shape, start, sd, np.zeros(1))
    last_start, passed = people.level_at(1.0), shape.cdf(edges[-1], start, sd)
    # Everyone has begun in the later years, which are most of them.
    early = edges[: math.ceil(last_start.max()) + 1]
    time_since = people.distance("below", early) + np.maximum(early - last_start, 0)
    shares = np.diff(time_since, axis=0) / np.diff(early, axis=0) / np.maximum(passed, _LEAST_PASSED)
    begun = np.ones((len(edges) - 1, len(start)))
    begun[: len(shares)] = np.clip(shares, 0, 1) * (passed >= _LEAST_PASSED)
    return begun


def _rise_in_square(gains: Floats) -> Floats:
    """What starting one year sooner adds to the square of the total."""
    to_come = np.cumsum(gains[::-1], axis=0)[::-1]
    return gains * (2 * to_come - gains)
