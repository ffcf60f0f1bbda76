"""Accumulating exposure along birth cohorts (GBD 2021 risk factors appendix).

A point is one year of one cohort's life. Arrays of points are [points, draws].
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from burdenhouse.methods.arrays import Flags, Floats, Ints

# Keeps a share off 0 and 1, where a logarithm or a ratio has no value.
_MARGIN = 1e-6


@dataclass(frozen=True, eq=False)
class Lives:
    """The points of `count` cohorts, up to and including `year`."""

    count: int
    year: int
    #: Each is [points].
    cohort: Ints
    age: Ints
    years_ago: Ints

    @classmethod
    def of(cls, ages: Sequence[int], year: int) -> "Lives":
        """From birth, of the cohorts that have these ages in `year`."""
        now = np.array(ages, dtype=np.intp)
        cohort, age = np.nonzero(np.arange(now.max(initial=0) + 1) <= now[:, None])
        return cls(len(now), year, cohort, age, now[cohort] - age)

    @property
    def years(self) -> Ints:
        return self.year - self.years_ago

    def where(self, kept: Flags) -> "Lives":
        return Lives(self.count, self.year, self.cohort[kept], self.age[kept], self.years_ago[kept])

    def any(self, flags: Flags) -> Flags:
        """[cohorts]: whether any of its points is flagged."""
        return np.bincount(self.cohort[flags], minlength=self.count) > 0

    def total(self, values: Floats) -> Floats:
        """[cohorts, draws]. A NaN spoils its own cohort's sum alone."""
        return self._adder(np.arange(len(self.cohort)), np.ones(len(self.cohort), values.dtype)) @ values

    def mean(self, values: Floats, counted: Flags) -> Floats:
        """[cohorts, draws]: over the counted points, and 0 for a cohort that has none."""
        points = np.flatnonzero(counted)
        sizes = np.bincount(self.cohort[points], minlength=self.count)
        return self._adder(points, (1 / sizes[self.cohort[points]]).astype(values.dtype)) @ values

    def _adder(self, points: Ints, weights: Floats) -> csr_array:
        return csr_array((weights, (self.cohort[points], points)), shape=(self.count, len(self.cohort)))


def cumulative_paf(lives: Lives, yearly_paf: Floats, incidence: Floats) -> Floats:
    """[cohorts, draws]: [1 - prod(1 - PAF x I)] / [1 - prod(1 - I)], from the partner violence chapter.

    It is NaN for a cohort with no incidence at all.
    """
    attributable, overall = (
        -np.expm1(lives.total(np.log1p(-each))) for each in (yearly_paf * incidence, incidence)
    )
    return np.divide(attributable, overall, out=np.full_like(overall, np.nan), where=overall > 0)


def possible_incidence(draws: Floats) -> Floats:
    """Below 1, and above 0 wherever its mean is, so that a draw that was cut off still gives a ratio."""
    return np.clip(draws, _MARGIN * draws.mean(axis=1, keepdims=True), 1 - _MARGIN)


def paf_from_absolute_risk(prevalence: Floats, among_exposed: Floats, incidence: Floats) -> Floats:
    """One year's PAF. It passes 1 where the exposed alone have more infections than the whole population.

    Incidence is a mixture, I = p x I1 + (1 - p) x I0. With nobody exposed it would be I0, so
    PAF = (I - I0) / I = p x (I1 - I) / ((1 - p) x I). Where I is 0, so is the PAF.
    """
    odds = prevalence / np.maximum(1 - prevalence, _MARGIN)
    excess = np.maximum(odds * (among_exposed - incidence), incidence - 1)
    return np.divide(excess, incidence, out=np.zeros_like(excess), where=incidence > 0)


def onsets(prevalence: Floats, persistence: Floats) -> Floats:
    """The share first exposed at each age: I_k = P_k - sum over n < k of I_n x r_(k-n) (bullying chapter).

    `prevalence` is [ages, cohorts, draws]. `persistence` is [ages, draws], by years since onset, from 0.
    An onset is at least 0, and at most the share that has never been exposed.
    """
    found, never = np.zeros_like(prevalence), np.ones_like(prevalence[0])
    for age, exposed in enumerate(prevalence):
        carried = np.einsum("acd,ad->cd", found[:age], persistence[age:0:-1])
        found[age] = np.clip(exposed - carried, 0, never)
        never = never - found[age]
    return found
