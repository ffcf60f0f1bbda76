"""Small simulated literatures that several test files share."""

from dataclasses import fields, replace

import numpy as np

from benchmarks.evidence_simulation import CURVES, simulated_literature
from burdenhouse.methods.evidence import FitSettings, Studies

QUICK = FitSettings(members=8)


def for_every_form(seed=0):
    """Rows with exposures, categories and a covariate, so that any form can be fitted to them."""
    studies = simulated_literature(CURVES["levelling off"][0], seed, studies=10, outliers=2).studies
    return replace(
        studies,
        ref_risk_cat=np.full(40, "none"),
        alt_risk_cat=np.tile(["a", "b", "c", "d"], 10),
        covariates={"cov_even": studies.study_id % 2},
    )


def take(studies, rows):
    columns = {field.name: getattr(studies, field.name) for field in fields(studies)}
    covariates = {name: np.asarray(values)[rows] for name, values in columns.pop("covariates").items()}
    columns = {name: np.asarray(values)[rows] for name, values in columns.items() if values is not None}
    return Studies(**columns, covariates=covariates)


def with_value(studies, name, rows, value):
    column = np.array(getattr(studies, name), dtype=object)
    column[rows] = value
    return replace(studies, **{name: column})


def at_doses(study, ln_rr, se, reference, alternative):
    study, ln_rr, se, reference, alternative = np.broadcast_arrays(study, ln_rr, se, reference, alternative)
    return Studies(study, ln_rr, se, reference, reference, alternative, alternative)


def numbers_in(fit):
    head = [fit.score or 0, fit.stars, fit.beta, fit.beta_se, fit.gamma, fit.gamma_sd, fit.egger_p]
    return np.concatenate([head, fit.curve.ln_rr, fit.curve.ln_bprf, fit.curve.total_loadings.ravel()])


def noted(fit, words):
    return any(words in note for note in fit.notes)
