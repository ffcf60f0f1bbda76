"""The years of life that a death in an age band loses, by a reference life table."""

import numpy as np

from burdenhouse.methods.arrays import Floats

# Deaths lie almost evenly over a band this narrow.
_NARROW_YEARS = 5
# The fall of life expectancy over this many of a table's last years is carried on past its end.
_TREND_YEARS = 5
_STEP_YEARS = 0.02


def years_per_death(ages: Floats, expectancy: Floats, start: float, end: float) -> float:
    """The mean life expectancy of those who die aged from ``start`` up to ``end``.

    ``expectancy`` is given at the exact ``ages``, in rising order. In a narrow band, deaths are put at its
    middle. In any other, and in one that lumps infants with older children, they fall as `_hazard` has them.
    """
    if end - start <= _NARROW_YEARS and not start < 1 < end:
        return float(_expectancy_at(np.array([(start + end) / 2]), ages, expectancy)[0])
    edges, step = np.linspace(start, end, max(round((end - start) / _STEP_YEARS), 1) + 1, retstep=True)
    middles = edges[1:] - step / 2
    hazards = _hazard(middles) * step
    deaths = np.exp(hazards - np.cumsum(hazards)) * -np.expm1(-hazards)
    return float(np.average(_expectancy_at(middles, ages, expectancy), weights=deaths))


def _hazard(ages: Floats) -> Floats:
    """A model population's death rate: Gompertz-Makeham, with more in infancy. docs/burden.md has its errors.

    The reference table's own mortality will not do: it is so low that it puts deaths far too late.
    """
    return 0.03 * (ages < 1) + 0.001 + 0.08 * np.exp(0.09 * (ages - 80))


def _expectancy_at(wanted: Floats, ages: Floats, expectancy: Floats) -> Floats:
    """Straight between the table's ages, and falling at a constant proportional rate past the last."""
    earlier = np.interp(ages[-1] - _TREND_YEARS, ages, expectancy)
    rate = min(np.log(expectancy[-1] / earlier) / _TREND_YEARS, 0)
    return np.interp(wanted, ages, expectancy) * np.exp(rate * np.maximum(wanted - ages[-1], 0))
