"""Age attenuation, against values derived by hand."""

import numpy as np
import pytest

from burdenhouse.methods.evidence import EvidenceError, Studies, attenuate, fit_age_pattern, reference_age

AGES = np.tile(np.arange(40.0, 90.0, 10.0), 4)
STUDY = np.repeat(np.arange(4), 5)


def excess(age):
    return 4 * ((100 - age) / 60) ** 2


def test_given_factors():
    assert np.exp(attenuate(np.log(3), [0, 0.5, 1, 2])) == pytest.approx([1, 2, 3, 5])
    assert np.exp(attenuate(np.log([[4], [0.25]]), [0.5, 1], "log")).ravel() == pytest.approx(
        [2, 4, 0.5, 0.25]
    )
    assert np.exp(attenuate(np.log(0.4), 2)) == pytest.approx(0.001)
    with pytest.raises(EvidenceError, match="negative"):
        attenuate(0.1, -1)


def test_reference_age_weights_by_one_over_se():
    assert reference_age([50, 80], [0.1, 0.2]) == pytest.approx(60)


@pytest.mark.parametrize(("scale", "to_ln_rr"), [("excess", np.log1p), ("log", np.asarray)])
def test_factors_are_ratios_of_the_effect_net_of_covariates(scale, to_ln_rr):
    former = STUDY % 2
    covariates = {"cov_former": former, "cov_constant": np.ones(20)}
    studies = Studies(STUDY, to_ln_rr(excess(AGES) - 0.3 * former), np.full(20, 0.02), covariates=covariates)
    pattern = fit_age_pattern(studies, AGES, scale)
    # Beyond the oldest age studied, 80, the pattern is flat.
    expected = excess(np.array([45, 55, 75, 80])) / excess(55)
    assert pattern.factors([45, 55, 75, 95], 55) == pytest.approx(expected)
    assert "cov_constant was left out" in pattern.notes[0]


def test_draws_of_a_straight_pattern_have_the_delta_method_spread():
    ages = np.array([50.0, 70.0] * 4)
    pattern = fit_age_pattern(Studies(np.arange(8), np.where(ages == 50, 1, 0.5), [0.04] * 8), ages, "log")
    draws = pattern.factors([50, 70], 50, np.random.default_rng(0).normal(size=(pattern.score_count, 20000)))
    assert (draws[0] == 1).all()
    # Each age's mean has SD 0.02.
    assert (draws[1].mean(), draws[1].std()) == pytest.approx((0.5, 0.02 * np.hypot(1, 0.5)), rel=0.02)
    assert "straight line" in pattern.notes[0]


def test_one_age_or_no_effect_is_refused():
    studies = Studies(STUDY, np.full(20, 0.01), np.full(20, 0.1))
    with pytest.raises(EvidenceError, match="one age"):
        fit_age_pattern(studies, np.full(20, 60))
    with pytest.raises(EvidenceError, match="too near"):
        fit_age_pattern(studies, AGES).factors([50], 60)
