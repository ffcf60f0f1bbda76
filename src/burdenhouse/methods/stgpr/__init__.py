"""Spatiotemporal Gaussian process regression (ST-GPR), GBD's model of exposure. See docs/st-gpr.md.

``tune`` chooses the hyperparameters, ``fit`` runs the three stages, and ``Fit.draws`` samples the result.
"""

from burdenhouse.methods.stgpr.errors import StGprError
from burdenhouse.methods.stgpr.fitting import Fit, fit
from burdenhouse.methods.stgpr.inputs import Data, Grid
from burdenhouse.methods.stgpr.raking import aggregate, rake, squeeze
from burdenhouse.methods.stgpr.settings import Settings
from burdenhouse.methods.stgpr.tuning import Tuning, tune
from burdenhouse.methods.stgpr.validation import Validation

__all__ = [
    "Data",
    "Fit",
    "Grid",
    "Settings",
    "StGprError",
    "Tuning",
    "Validation",
    "aggregate",
    "fit",
    "rake",
    "squeeze",
    "tune",
]
