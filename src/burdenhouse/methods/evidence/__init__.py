"""Relative risks from published studies: MR-BRT and the Burden of Proof. See docs/meta-regression.md."""

from burdenhouse.methods.evidence.attenuation import AgePattern, attenuate, fit_age_pattern, reference_age
from burdenhouse.methods.evidence.categorical import fit_categorical
from burdenhouse.methods.evidence.dichotomous import fit_dichotomous
from burdenhouse.methods.evidence.errors import EvidenceError
from burdenhouse.methods.evidence.ier import fit_ier, ier_rr
from burdenhouse.methods.evidence.linear_trimming import trim_linear
from burdenhouse.methods.evidence.log_linear import fit_log_linear
from burdenhouse.methods.evidence.mixed import MixedFit, fit_mixed
from burdenhouse.methods.evidence.network import network_design
from burdenhouse.methods.evidence.results import Contrast, EvidenceFit, FittedCurve, RowResults
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.spline import fit_spline
from burdenhouse.methods.evidence.studies import Studies
from burdenhouse.methods.evidence.tmrel import minimum_risk_level

FORMS = {
    "spline": fit_spline,
    "log_linear": fit_log_linear,
    "dichotomous": fit_dichotomous,
    "categorical": fit_categorical,
    "ier": fit_ier,
}

__all__ = [
    "FORMS",
    "AgePattern",
    "Contrast",
    "EvidenceError",
    "EvidenceFit",
    "FitSettings",
    "FittedCurve",
    "MixedFit",
    "RowResults",
    "Studies",
    "attenuate",
    "fit_age_pattern",
    "fit_categorical",
    "fit_dichotomous",
    "fit_ier",
    "fit_log_linear",
    "fit_mixed",
    "fit_spline",
    "ier_rr",
    "minimum_risk_level",
    "network_design",
    "reference_age",
    "trim_linear",
]
