"""SciPy's distributions by their moments, for values that are worked apart from the code under test."""

import numpy as np
from scipy import stats


def lognormal(mean, sd):
    variance = np.log1p((sd / mean) ** 2)
    return stats.lognorm(np.sqrt(variance), scale=mean * np.exp(-variance / 2))
