"""The formulas of shifts by brute force, on SciPy's distributions and apart from the code under test."""

import numpy as np
from scipy import optimize, stats

from distributions import lognormal


def people(mean, sd, count=4000, family="lognormal"):
    """Equally likely people, within the 0.1% and 99.9% points of the lognormal."""
    support = lognormal(mean, sd)
    shape = support if family == "lognormal" else stats.gamma((mean / sd) ** 2, scale=sd**2 / mean)
    low, high = shape.cdf(support.ppf([0.001, 0.999]))
    return shape.ppf(low + (high - low) * (np.arange(count) + 0.5) / count)


def log_linear(rr, per, tmrel):
    return lambda level: rr ** (np.maximum(level - tmrel, 0) / per)


def curve(levels, risks, tmrel):
    return lambda level: np.interp(np.maximum(level, tmrel), levels, risks) / np.interp(tmrel, levels, risks)


def shifted_risk(risk, mediator, shifts):
    """Section 2.6.3, for each shift."""
    return np.array([np.mean(risk(mediator + shift) / risk(mediator)) for shift in np.atleast_1d(shifts)])


def disability_paf(losses, prevalence):
    """`losses` are in IQ points."""
    mean_iq = optimize.brentq(lambda iq: stats.norm.cdf(70, iq - losses, 15).mean() - prevalence, 50, 200)
    return 1 - stats.norm.cdf(70, mean_iq, 15) / prevalence
