"""An ensemble's CDF from scipy.stats alone, with parameters from the textbook formulas."""

import numpy as np
from scipy import stats

LOGNORMAL = {"lognormal": 1}
MIXTURE = {"lognormal": 0.2, "gamma": 0.3, "gumbel": 0.3, "normal": 0.2}


def reference_cdf(weights, level, mean, sd):
    sigma, gumbel_scale = np.sqrt(np.log1p((sd / mean) ** 2)), sd * np.sqrt(6) / np.pi
    median = mean * np.exp(-(sigma**2) / 2)
    families = {
        "lognormal": lambda x: stats.lognorm.cdf(x, sigma, scale=median),
        "gamma": lambda x: stats.gamma.cdf(x, (mean / sd) ** 2, scale=sd**2 / mean),
        "gumbel": lambda x: stats.gumbel_r.cdf(x, mean - np.euler_gamma * gumbel_scale, gumbel_scale),
        "normal": lambda x: stats.norm.cdf(x, mean, sd),
    }
    lower, upper = (stats.lognorm.ppf(share, sigma, scale=median) for share in (0.001, 0.999))
    points = np.array(np.broadcast_arrays(lower, np.clip(level, lower, upper), upper))
    bottom, here, top = sum(weight * families[name](points) for name, weight in weights.items())
    return (here - bottom) / (top - bottom)
