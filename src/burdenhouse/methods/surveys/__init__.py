"""From what surveys report to what an exposure model needs. See docs/spreads-and-splits.md."""

from burdenhouse.methods.surveys.errors import SurveyError
from burdenhouse.methods.surveys.observations import Observations
from burdenhouse.methods.surveys.samples import ks_statistic
from burdenhouse.methods.surveys.splitting import Pieces, split
from burdenhouse.methods.surveys.spreads import SdRegression, fit_sd_regression
from burdenhouse.methods.surveys.tail_fit import TailFit, Threshold, moments_from_tails, sd_from_tails
from burdenhouse.methods.surveys.weights import WeightFit, fit_weights

__all__ = [
    "Observations",
    "Pieces",
    "SdRegression",
    "SurveyError",
    "TailFit",
    "Threshold",
    "WeightFit",
    "fit_sd_regression",
    "fit_weights",
    "ks_statistic",
    "moments_from_tails",
    "sd_from_tails",
    "split",
]
