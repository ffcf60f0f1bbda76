"""Bias-covariate screening and selection, on simulated studies."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.evidence_simulation import CURVES, simulated_literature
from burdenhouse.methods.evidence import FORMS, EvidenceError, fit_log_linear
from burdenhouse.methods.evidence.covariates import lasso
from methods.evidence.literatures import QUICK, noted

STUDY = np.repeat(np.arange(24), 4)
BIASED = STUDY % 2


def inflated(**covariates):
    """Every second study doubles its ln RR."""
    studies = simulated_literature(CURVES["log-linear"][0], seed=2, studies=24, slope_sd=0).studies
    return replace(
        studies,
        ln_rr=studies.ln_rr * (1 + BIASED),
        ref_risk_cat=["none"] * 96,
        alt_risk_cat=list("abcd") * 24,
        covariates=covariates,
    )


@pytest.mark.parametrize("form", FORMS)
def test_a_planted_bias_is_selected_first(form):
    fit = FORMS[form](inflated(cov_a_noise=STUDY // 2 % 2, cov_bias=BIASED), QUICK)
    assert fit.selected_covariates[:1] == ("cov_bias",)


def test_thin_and_redundant_covariates_are_left_out_with_a_note():
    studies = inflated(
        cov_bias=BIASED,
        cov_constant=np.ones(96),
        cov_one_study=STUDY == 5,
        cov_opposite=1 - BIASED,
        cov_same_but_one=BIASED * (STUDY != 1),
        cov_of_another_pair=np.full(96, np.nan),
    )
    fit = fit_log_linear(studies, replace(QUICK, inlier_share=1))
    assert fit.selected_covariates == ("cov_bias",)
    assert len(fit.notes) == 4
    for name in ("cov_constant", "cov_one_study"):
        assert noted(fit, f"{name} was left out: it needs two studies")
    for name in ("cov_opposite", "cov_same_but_one"):
        assert noted(fit, f"{name} was left out: it labels the studies nearly as cov_bias")


def test_selection_can_be_turned_off_or_forced():
    studies = inflated(cov_bias=BIASED, cov_noise=STUDY // 2 % 2)
    off = replace(QUICK, select_covariates=False)
    assert fit_log_linear(studies, off).selected_covariates == ()
    assert fit_log_linear(studies, replace(off, forced_covariates=["cov_noise"])).selected_covariates == (
        "cov_noise",
    )
    both = fit_log_linear(studies, replace(QUICK, forced_covariates=["cov_noise"]))
    assert both.selected_covariates == ("cov_noise", "cov_bias")
    with pytest.raises(EvidenceError, match="cov_absent"):
        fit_log_linear(studies, replace(QUICK, forced_covariates=["cov_absent"]))


@pytest.mark.parametrize("penalty", [0.1, 3.0, 8.0, 100.0])
def test_lasso_meets_its_optimality_conditions(penalty):
    generator = np.random.default_rng(0)
    columns = generator.normal(size=(30, 6)) + generator.normal(size=(30, 1))
    information, score = columns.T @ columns, columns.T @ generator.normal(size=30)
    penalised = np.arange(6) > 0
    coefficients = lasso(information, score, penalty, penalised)
    pull, entered = score - information @ coefficients, coefficients != 0
    np.testing.assert_allclose(
        pull[entered], (penalty * penalised * np.sign(coefficients))[entered], atol=1e-7
    )
    assert (np.abs(pull[~entered]) <= penalty * penalised[~entered]).all()
