"""Intellectual disability from a loss of IQ (GBD 2021 risk factors appendix, lead exposure).

The chapter prints no formula. Here IQ is normal, and z is the threshold of disability on its scale without
the loss. With losses L in SDs of IQ, z is such that E[Phi(z + L)] is the prevalence, and
PAF = 1 - Phi(z) / prevalence.
"""

import numpy as np
from scipy.special import ndtr, ndtri

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.shifts.people import People

_EXTREME = 1e-9
_CLOSE_ENOUGH = 1e-4
_MOST_STEPS = 100


def disability_paf(losses: People, prevalence: Floats) -> Floats:
    """The share of disability that would go if nobody had lost any IQ.

    >>> float(disability_paf(People.all_at(np.array([1.0])), ndtr(np.array([-2.0])))[0].round(4))
    0.9407
    """
    observed = ndtri(np.clip(prevalence.astype(np.float64), _EXTREME, 1 - _EXTREME))
    mean = losses.mean_of(losses.levels)
    # Exact for losses that are normal, so that one correction nearly always serves.
    threshold = observed * np.sqrt(1 + losses.mean_of((losses.levels - mean) ** 2)) - mean
    for _ in range(_MOST_STEPS):
        correction = observed - ndtri(losses.mean_of(ndtr(threshold + losses.levels)))
        threshold += correction
        if np.abs(correction).max() < _CLOSE_ENOUGH:
            return np.asarray(1 - ndtr(threshold) / ndtr(observed))
    raise ValueError("The losses of IQ are too large to be in IQ points.")
