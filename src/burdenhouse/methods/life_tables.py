"""The period life table, with a constant hazard inside each age band.

Preston, Heuveline and Guillot, Demography (2001), chapter 3.
"""

from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats


class LifeTable(NamedTuple):
    """qx, lx, Lx and ex, for one person born."""

    probability_of_death: Floats
    survivors: Floats
    years_lived: Floats
    life_expectancy: Floats


def life_table(rates: Floats, widths: Floats) -> LifeTable:
    """``rates`` is [bands, ...] in deaths per person-year, and ``widths`` is [bands] in years.

    q = 1 - exp(-n m) and L = l q / m. The last band is open, whatever its width: q = 1 and L = l / m.
    If nobody dies in it, life has no end, and every expectancy is NaN.
    """
    widths = widths.reshape(-1, *[1] * (rates.ndim - 1))
    dying = -np.expm1(-widths * rates)
    dying[-1] = 1
    years_each = np.broadcast_to(widths, rates.shape).astype(rates.dtype)
    years_each[-1] = np.nan
    np.divide(dying, rates, out=years_each, where=rates > 0)

    survivors, expectancy = np.ones_like(rates), years_each.copy()
    np.cumprod(1 - dying[:-1], axis=0, out=survivors[1:])
    for band in reversed(range(len(rates) - 1)):
        expectancy[band] += (1 - dying[band]) * expectancy[band + 1]
    return LifeTable(dying, survivors, survivors * years_each, expectancy)
