"""The ratios of the occupational risks chapter (GBD 2021 risk factors appendix)."""

import numpy as np

from burdenhouse.methods.arrays import Floats


def within_everyone(shares: Floats) -> Floats:
    """[categories, ...] of shares, scaled down wherever they sum to more than 1."""
    return shares / np.maximum(shares.sum(axis=0), 1)


def injury_ratio(death_rate: Floats, employment: Floats, population: float, deaths: float) -> Floats:
    """Deaths at work over all injury `deaths`, which must be above 0. `death_rate` is per worker."""
    return death_rate * employment * population / deaths


def excess_share(observed: float, background: Floats) -> Floats:
    """Mesothelioma's PAF, (M - N) / M. It is 0 where the observed rate is not above the background."""
    excess = np.maximum(observed - background, 0)
    return excess / observed if observed > 0 else np.zeros_like(excess)


def impact_ratio(observed: float, background: Floats, heavily_exposed: Floats) -> Floats:
    """The share exposed to asbestos, (M - N) / (M* - N), kept between 0 and 1."""
    excess = np.maximum(observed - background, 0)
    most = np.maximum(heavily_exposed - background, excess)
    return np.divide(excess, most, out=np.zeros_like(excess), where=excess > 0)
