"""A risk with several categories, from studies that compare any two of them."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from burdenhouse.methods.arrays import Array, Flags, square_root
from burdenhouse.methods.evidence.covariates import PRIOR_SHARE, select_covariates
from burdenhouse.methods.evidence.dichotomous import TWO_GROUP_SIZE
from burdenhouse.methods.evidence.linear_trimming import trim_rows, weighted_least_squares
from burdenhouse.methods.evidence.network import network_design
from burdenhouse.methods.evidence.pooling import Pooled, pool
from burdenhouse.methods.evidence.results import Contrast, EvidenceFit, FittedCurve
from burdenhouse.methods.evidence.rows import Rows, checked_rows
from burdenhouse.methods.evidence.scoring import cautious_gamma, risk_outcome_score, star_rating
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.studies import Studies


def fit_categorical(studies: Studies, settings: FitSettings | None = None) -> EvidenceFit:
    """Fit each category's ln RR against the reference, with an intercept for each study.

    Every pair of categories is scored, and the best pair gives the risk its score.
    """
    settings = settings or FitSettings()
    notes: list[str] = []
    rows = checked_rows(studies, "categories", notes)
    categories, design = network_design(rows.categories, settings.reference_category, rows.position)
    kept = trim_rows(rows, design, settings, notes)
    bias, bias_sd = _bias_columns(rows, kept, design, settings, notes)
    pooled = pool(rows, kept, design, np.ones((kept.size, 1)), bias, bias_sd)

    coding = dict(zip(categories, np.eye(len(categories))[:, 1:], strict=True))
    contrasts = tuple(_contrast(pooled, coding, *pair) for pair in combinations(sorted(categories), 2))
    best = max(
        contrasts, key=lambda pair: (pair.score is not None, pair.score or 0, pair.ln_rr / pair.inner_sd)
    )
    curve = _curve(pooled, categories, settings.normalize_to_minimum)
    best_coding = coding[best.alternative] - coding[best.reference]
    return replace(pooled.result("categorical", best_coding, best.score, curve, notes), contrasts=contrasts)


def _bias_columns(
    rows: Rows, kept: Flags, design: Array, settings: FitSettings, notes: list[str]
) -> tuple[dict[str, Array], float]:
    """A bias scales each row's contrast, so that it does not matter which way round the row is written."""
    signal = design @ weighted_least_squares(rows.ln_rr[kept], rows.se[kept] ** -2, design[kept])
    information = float(((signal / rows.se)[kept] ** 2).sum())
    if information < 1e-12:
        notes.append("No category differs from another, so there is no effect for a bias covariate to scale.")
        return {}, np.inf
    bias_sd = PRIOR_SHARE / information**0.5
    names = select_covariates(rows, kept, signal, bias_sd, settings, notes)
    return {name: signal * rows.covariates[name] for name in names}, bias_sd


def _contrast(pooled: Pooled, coding: dict[str, Array], reference: str, alternative: str) -> Contrast:
    ln_rr, inner_sd, outer_sd = pooled.effect(coding[alternative] - coding[reference])
    if ln_rr < 0:
        reference, alternative = alternative, reference
    score = risk_outcome_score(ln_rr, inner_sd, outer_sd, TWO_GROUP_SIZE)
    return Contrast(reference, alternative, abs(ln_rr), inner_sd, outer_sd, score, star_rating(score))


def _curve(pooled: Pooled, categories: tuple[str, ...], from_minimum: bool) -> FittedCurve:
    size = pooled.beta.size
    coding = np.eye(size + 1)[:, 1:]
    if from_minimum:
        coding = coding - coding[np.argmin(coding @ pooled.beta)]
    # Half the variance in each category gives every pair of them the whole, as the scores assume.
    between = cautious_gamma(pooled.gamma, pooled.gamma_sd) * (np.eye(size) + 1) / 2
    inner, outer = (coding @ square_root(pooled.covariance + extra) for extra in (0, between))
    ln_rr = coding @ pooled.beta
    sign = np.where(ln_rr < 0, -1, 1)
    inner_spread, outer_spread = (sign * np.linalg.norm(loadings, axis=1) for loadings in (inner, outer))
    return FittedCurve(
        None, categories, ln_rr, inner_spread, outer_spread, inner, outer, np.zeros((size + 1, 0))
    )
