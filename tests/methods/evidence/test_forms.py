"""Each form's arithmetic, against values derived by hand."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import norm

from benchmarks.evidence_simulation import simulated_literature, true_ln_rr
from burdenhouse.methods.evidence import (
    FitSettings,
    Studies,
    fit_categorical,
    fit_dichotomous,
    fit_ier,
    fit_log_linear,
    ier_rr,
)
from burdenhouse.methods.evidence.scoring import egger_p, star_rating
from methods.evidence.literatures import at_doses, for_every_form, noted

UNTRIMMED = FitSettings(inlier_share=1)
# With equal errors, se^2 + gamma is the variance of the results, 0.0125.
RESULTS = np.array([0.85, 0.95, 1.05, 1.15])
OUTER_SD = np.sqrt(0.0125 / 4 + (0.0125 - 0.05**2) + 2 * 0.0125 * np.sqrt(2 / 4))


@pytest.mark.parametrize("sign", [1, -1])
def test_dichotomous(sign):
    fit = fit_dichotomous(Studies(list("abcd"), sign * RESULTS, [0.05] * 4), UNTRIMMED)
    assert (fit.beta, fit.beta_se, fit.gamma) == pytest.approx((sign, np.sqrt(0.0125 / 4), 0.01), abs=1e-6)
    assert fit.curve.outer_spread == pytest.approx([sign * OUTER_SD], abs=1e-6)
    assert fit.curve.ln_bprf == pytest.approx([sign * (1 - 1.645 * OUTER_SD)], abs=1e-4)
    assert (fit.score, fit.stars) == (pytest.approx((1 - 1.645 * OUTER_SD) / 2, abs=1e-4), 3)
    assert fit.rows.residual == pytest.approx(sign * (RESULTS - 1))
    assert fit.rows.standardized_residual == pytest.approx(sign * (RESULTS - 1) / np.sqrt(0.0125), abs=1e-5)


def test_no_score_when_the_inner_interval_includes_no_effect():
    fit = fit_dichotomous(Studies(list("abcd"), RESULTS - 0.9, [0.05] * 4), UNTRIMMED)
    assert (fit.score, fit.stars) == (None, 0)
    assert noted(fit, "no score")


@pytest.mark.parametrize("sign", [1, -1])
def test_log_linear_results_per_ten_units_are_the_classic_meta_analysis(sign):
    fit = fit_log_linear(at_doses(np.arange(4), sign * RESULTS, 0.05, 20.0, 30.0), UNTRIMMED)
    assert (fit.beta, fit.gamma) == pytest.approx((sign * 0.1, 0.01 / 100), rel=1e-5)
    np.testing.assert_allclose(fit.curve.ln_rr, sign * 0.1 * (fit.curve.levels - 20), atol=1e-9)
    # The scored range is 20 to 30, so on average it is half the contrast.
    assert fit.score == pytest.approx((1 - 1.645 * OUTER_SD) / 2, abs=1e-4)


def test_a_network_infers_the_contrast_that_no_study_made():
    studies = Studies(
        list("wxyz"), [0.4, 0.4, -0.3, 0.3], [0.1] * 4, ref_risk_cat=list("AACB"), alt_risk_cat=list("BBBC")
    )
    fit = fit_categorical(studies, UNTRIMMED)
    assert fit.curve.categories == ("A", "B", "C")
    assert fit.curve.ln_rr == pytest.approx([0, 0.4, 0.7])
    assert fit.curve.inner_spread == pytest.approx([0, 0.1 / np.sqrt(2), 0.1])
    assert (fit.beta, fit.beta_se) == pytest.approx((0.7, 0.1))

    from_c = replace(UNTRIMMED, reference_category="C")
    assert fit_categorical(studies, from_c).curve.ln_rr == pytest.approx([0, -0.7, -0.3])
    lifted = fit_categorical(studies, replace(from_c, normalize_to_minimum=True))
    assert lifted.curve.ln_rr == pytest.approx([0.7, 0, 0.4])


def test_a_networks_loadings_give_every_contrast_its_scored_uncertainty():
    fit = fit_categorical(for_every_form())
    inner, outer = (
        dict(zip(fit.curve.categories, loadings, strict=True))
        for loadings in (fit.curve.inner_loadings, fit.curve.outer_loadings)
    )
    assert len(fit.contrasts) == 10
    for pair in fit.contrasts:
        assert np.linalg.norm(inner[pair.alternative] - inner[pair.reference]) == pytest.approx(pair.inner_sd)
        assert np.linalg.norm(outer[pair.alternative] - outer[pair.reference]) == pytest.approx(pair.outer_sd)


def test_ier_formula():
    # (20 - 4)^0.5 = 4, and 4 x 0.25 = 1.
    assert ier_rr([0, 4, 20], 2.0, 0.25, 0.5, 4.0) == pytest.approx([1, 1, 1 + 2 * (1 - np.exp(-1))])


def test_ier_parameters_are_recovered_from_precise_intervals():
    def curve(dose):
        return np.log(1 + 1.5 * (1 - np.exp(-0.08 * np.maximum(dose - 5, 0) ** 0.8)))

    studies = simulated_literature(curve, seed=0).studies
    exact = true_ln_rr(curve, studies)
    fit = fit_ier(replace(studies, ln_rr=exact, ln_rr_se=np.full(60, 0.001)), FitSettings(ier_threshold=5))
    assert fit.parameters == pytest.approx(
        {"alpha": 1.5, "rate": 0.08, "power": 0.8, "threshold": 5}, rel=2e-3
    )
    # Straight lines between the grid's points follow even the steep start.
    doses = np.linspace(0, 90, 5000)
    np.testing.assert_allclose(np.interp(doses, fit.curve.levels, fit.curve.ln_rr), curve(doses), atol=3e-3)


def test_stars_change_just_above_each_published_limit():
    limits = np.log([1, 1.15, 1.5, 1.85])
    assert [star_rating(limit) for limit in limits] == [1, 2, 3, 4]
    assert [star_rating(limit + 1e-9) for limit in limits] == [2, 3, 4, 5]


def test_egger_matches_the_appendix_example():
    # GBD 2021 prints a mean of -0.244 with SD 0.111, which is 81 rows, and p = 0.014.
    assert egger_p(np.full(81, -0.244)) == pytest.approx(0.014, abs=5e-4)
    assert egger_p(np.array([1.0, 3.0, -1.0, 1.0])) == pytest.approx(norm.sf(2))
