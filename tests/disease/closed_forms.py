"""Prevalence at constant rates, from the exponential of the compartments' matrix."""

import numpy as np
from scipy.linalg import expm

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


def prevalence(age, incidence, remission, excess, at_birth=0.0):
    free, ill = expm(age * np.array([[-incidence, remission], [incidence, -remission - excess]])) @ [
        1 - at_birth,
        at_birth,
    ]
    return ill / (free + ill)


def mean_prevalence(start, end, *rates):
    return _WEIGHTS @ [prevalence(start + (end - start) * (node + 1) / 2, *rates) for node in _NODES] / 2
