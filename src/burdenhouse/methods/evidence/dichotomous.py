"""A risk that people either have or do not."""

import numpy as np

from burdenhouse.methods.evidence.covariates import PRIOR_SHARE, select_covariates
from burdenhouse.methods.evidence.linear_trimming import trim_rows
from burdenhouse.methods.evidence.pooling import pool, scaled_curve
from burdenhouse.methods.evidence.results import EvidenceFit
from burdenhouse.methods.evidence.rows import checked_rows
from burdenhouse.methods.evidence.scoring import risk_outcome_score
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.studies import Studies

# A score averages over the exposures compared, and in one of the two groups ln RR is 0.
TWO_GROUP_SIZE = 0.5


def fit_dichotomous(studies: Studies, settings: FitSettings | None = None) -> EvidenceFit:
    """Pool ln RR of the exposed against the unexposed, with an intercept for each study.

    The curve has the single category ``exposed``.
    """
    settings = settings or FitSettings()
    notes: list[str] = []
    rows = checked_rows(studies, None, notes)
    ones = np.ones((rows.se.size, 1))
    kept = trim_rows(rows, ones, settings, notes)

    bias_sd = PRIOR_SHARE / float(np.sqrt((rows.se[kept] ** -2).sum()))
    # As in bopforge, selection for this form sees the trimmed rows too.
    names = select_covariates(rows, np.ones_like(kept), ones[:, 0], bias_sd, settings, notes)
    pooled = pool(rows, kept, ones, ones, {name: rows.covariates[name] for name in names}, bias_sd)

    score = risk_outcome_score(*pooled.effect(np.ones(1)), TWO_GROUP_SIZE)
    curve = scaled_curve(pooled, np.ones(1), categories=("exposed",))
    return pooled.result("dichotomous", np.ones(1), score, curve, notes)
