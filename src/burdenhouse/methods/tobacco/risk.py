"""The risks of current and former smokers, and their PAF (GBD 2021 risk factors appendix, smoking).

    mean RR = never + current x E[RR(dose)] + former x E[RR(years since quitting)]

A former smoker starts from the mean risk of current smokers of their place, year, sex and age, and keeps
the share of its excess that the former smokers' curve keeps of its own peak.
"""

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.risk_functions import Curve


def fades(risks: Floats) -> bool:
    """Whether [years, draws] of risks end no farther from 1 than they start, as against never smokers."""
    first, last = np.abs(np.median(risks[[0, -1]], axis=1) - 1)
    return bool(last <= first + 1e-6)


def excess_kept(risks: Floats) -> Floats:
    """Each point's excess risk over that of the curve's peak, from 0 to 1. Both are [years, draws].

    A protective curve's peak is its lowest point. Past a risk of 1 nothing is kept. A draw that lies wholly
    on the other side of 1 takes the median curve's shape.
    """
    central = np.median(risks, axis=1, keepdims=True) - 1
    side = np.sign(central.flat[np.abs(central).argmax()])
    excess = np.maximum(side * (risks - 1), 0)
    excess = np.where(excess.any(axis=0), excess, np.maximum(side * central, 0))
    peak = excess.max(axis=0)
    return excess / np.where(peak > 0, peak, 1)


def fading_curve(years: Floats, risks: Floats) -> Curve:
    """1 + `excess_kept`, because a curve must stay above 0."""
    return Curve(years, 1 + excess_kept(risks))


def mean_excess_kept(curves: list[Curve], shape: Ensemble, mean: Floats, sd: Floats) -> Floats:
    """[curves, rows, draws], for `fading_curve`s and [rows, draws] of years since quitting."""
    over_first = mean_relative_risks(shape, mean, sd, curves, np.zeros(1), "high")
    return over_first * np.stack([curve.relative_risks[:1] for curve in curves]) - 1


def smoking_paf(current: Floats, former: Floats, current_risk: Floats, kept: Floats | float) -> Floats:
    """Negative where smokers' risk is below 1. Drawn shares that pass 1 together are scaled down to it."""
    excess = (current + former * kept) / np.maximum(current + former, 1) * (current_risk - 1)
    return excess / (1 + excess)
