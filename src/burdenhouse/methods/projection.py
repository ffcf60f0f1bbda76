"""Lags of benefit, and a cohort-component population in single years of age and time.

Kuhn et al., doi:10.1371/journal.pone.0149669, appendix; Preston, Heuveline and Guillot, Demography (2001),
chapter 6. Populations are at mid-year and a year's deaths are m N, so that N (1 + m / 2) people start the
year and N (1 - m / 2) end it: everyone who leaves the population is counted as a death, once.
"""

from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints


def lagged(changes: Floats, years: float) -> Floats:
    """Changes of risk, [years, ...], as they are felt: in equal steps over ``years``, from their own year.

    >>> lagged(np.array([0.0, 1, 1, 1]), 2).tolist()
    [0.0, 0.5, 1.0, 1.0]
    """
    if years <= 1:
        return changes
    since = np.subtract.outer(np.arange(len(changes)), np.arange(len(changes)))
    weights = np.clip((since + 1) / years, 0, 1) - np.clip(since / years, 0, 1)
    return np.tensordot(weights.astype(changes.dtype), changes, axes=1)


class Cohorts(NamedTuple):
    """The base year's people as [sexes, ages], with the last age open, and the births that renew them."""

    people: Floats
    #: The first age of each band.
    starts: Ints
    #: By sex: the births a year that the youngest band implies.
    births: Floats

    @classmethod
    def from_bands(cls, population: Floats, rates: Floats, starts: Ints) -> "Cohorts":
        """Both are [sexes, bands]. Inside a band, each age is the survivors of the one before."""
        band = _band_of_age(starts)
        shape = (_surviving(rates) / (1 + rates / 2))[:, band] ** (np.arange(len(band)) - starts[band])
        people = shape * (population / np.add.reduceat(shape, starts, axis=1))[:, band]
        return cls(people, starts, people[:, 0] * (1 + rates[:, 0] / 2))


def project_population(cohorts: Cohorts, rates: Floats, fertility: Floats | None, migrants: Floats) -> Floats:
    """The people of each band in each year. They and ``rates`` are [years, sexes, bands, draws].

    ``fertility``, per person, and ``migrants``, who arrive at a year's start, are [years, sexes, ages].
    Births are divided between the sexes as the base year's are. Without fertility, they stay as many.
    """
    band = _band_of_age(cohorts.starts)
    people = np.repeat(cohorts.people[..., None], rates.shape[-1], axis=-1)
    by_band = np.empty_like(rates)
    by_band[0] = np.add.reduceat(people, cohorts.starts, axis=1)
    for year in range(1, len(rates)):
        ending = people * _surviving(rates[year - 1])[:, band]
        starting = np.repeat(migrants[year, ..., None], rates.shape[-1], axis=-1)
        starting[:, 1:] += ending[:, :-1]
        starting[:, -1] += ending[:, -1]
        before, people = people, starting / (1 + rates[year] / 2)[:, band]
        births = cohorts.births[:, None]
        if fertility is not None:
            # Those aged 0 at mid-year were born half in this year, and half in the last.
            born = np.tensordot(fertility[year - 1], before, 2) + np.tensordot(fertility[year], people, 2)
            births = births / births.sum() * born / 2
        people[:, 0] += births / (1 + rates[year, :, 0] / 2)
        by_band[year] = np.add.reduceat(people, cohorts.starts, axis=1)
    return by_band


def _surviving(rates: Floats) -> Floats:
    """The share of those alive at mid-year who end it. At a rate of 2 or more, none do."""
    return np.maximum(1 - rates / 2, 0)


def _band_of_age(starts: Ints) -> Ints:
    return np.searchsorted(starts, np.arange(starts[-1] + 1), side="right") - 1
