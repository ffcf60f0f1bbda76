"""Fits to prevalences, against scipy.stats with root finding."""

import numpy as np
import pytest
from scipy import optimize

from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import FAMILIES
from burdenhouse.methods.surveys import SurveyError, Threshold, moments_from_tails, sd_from_tails
from methods.surveys.references import LOGNORMAL, MIXTURE, reference_cdf

pytestmark = pytest.mark.filterwarnings("error")
OVERWEIGHT, OBESE = Threshold("above", 25), Threshold("above", 30)
ANAEMIA = [Threshold("below", level) for level in (120, 110, 80)]


@pytest.mark.parametrize("weights", [LOGNORMAL, MIXTURE])
@pytest.mark.parametrize(
    ("mean", "side", "level", "prevalence"),
    [(125, "above", 140, 0.2), (150, "above", 140, 0.7), (130, "below", 110, 0.1), (5, "above", 7, 0.002)],
)
def test_one_prevalence_gives_the_root(weights, mean, side, level, prevalence):
    below = prevalence if side == "below" else 1 - prevalence
    root = optimize.brentq(lambda sd: reference_cdf(weights, level, mean, sd) - below, mean / 100, mean / 2)
    fit = sd_from_tails(mean, [Threshold(side, level)], [prevalence], weights)
    assert fit.sd == pytest.approx(root, rel=3e-4)
    assert fit.misfit < 1e-5 and not fit.at_limit


def test_prevalences_that_disagree_give_least_squares():
    given = np.array([0.35, 0.12, 0.02])

    def gaps(mean, sd):
        return reference_cdf(MIXTURE, np.array([120, 110, 80]), mean, sd) - given

    best = optimize.least_squares(lambda sd: gaps(128, sd[0]), [15])
    fit = sd_from_tails(128, ANAEMIA, given, MIXTURE)
    assert (fit.sd, fit.misfit) == pytest.approx((best.x[0], np.abs(best.fun).max()), rel=2e-3)

    given[:] = [0.5, 0.33, 0.04]
    best = optimize.least_squares(lambda moments: gaps(*moments), [125, 20])
    fit = moments_from_tails(ANAEMIA, given, MIXTURE)
    assert (fit.mean, fit.sd) == pytest.approx(best.x, rel=2e-3)


@pytest.mark.parametrize("weights", [LOGNORMAL, MIXTURE])
def test_simulated_cells_and_draws_are_recovered(weights):
    rng = np.random.default_rng(0)
    mean = rng.uniform(22, 32, (30, 50))
    sd, second_level = mean * rng.uniform(0.13, 0.8, mean.shape), rng.choice([27.5, 30], (30, 1))
    thresholds = [OVERWEIGHT, Threshold("above", second_level)]
    prevalences = [1 - reference_cdf(weights, level, mean, sd) for _, level in thresholds]
    for fit in (
        sd_from_tails(mean, thresholds, prevalences, weights),
        moments_from_tails(thresholds, prevalences, weights),
    ):
        np.testing.assert_allclose([fit.mean, fit.sd], [mean, sd], rtol=1e-3)
    backwards = [Threshold("above", 25), Threshold("above", second_level[::-1])]
    assert (moments_from_tails(backwards, [p[::-1] for p in prevalences], weights).sd[::-1] == fit.sd).all()


def test_a_spurious_wide_fit_does_not_displace_the_true_one():
    # Beta heaps at the foot of its support at a large CV, which gives two prevalences a second solution.
    ensemble, cv = Ensemble(dict.fromkeys(FAMILIES, 1)), np.geomspace(0.02, 0.5, 300)[:, None]
    levels = [np.exp(cv * np.linspace(-2.5, -1, 10)), np.exp(cv * np.linspace(-1.9, -0.4, 10))]
    below = [ensemble.cdf(level, 1, cv) for level in levels]
    fit = moments_from_tails([Threshold("below", level) for level in levels], below, ensemble)
    np.testing.assert_allclose(fit.sd / cv, 1, rtol=1e-3)


@pytest.mark.parametrize(
    ("mean", "prevalence", "typical_cv", "bracket"),
    [
        (23, 0.25, 0.15, (1, 9)),
        (23, 0.25, 2, (10, 70)),
        (24.9, 0.45, 0.15, (2.3, 10)),
        (24.9, 0.45, 0.03, (0.3, 2.2)),
    ],
)
def test_of_two_roots_the_more_typical_is_taken(mean, prevalence, typical_cv, bracket):
    root = optimize.brentq(lambda sd: 1 - reference_cdf(LOGNORMAL, 25, mean, sd) - prevalence, *bracket)
    assert sd_from_tails(mean, [OVERWEIGHT], [prevalence], None, typical_cv).sd == pytest.approx(
        root, rel=1e-3
    )


def test_an_impossible_prevalence_gives_the_nearest_and_says_how_far():
    sds = np.linspace(5, 40, 2000)
    above = 1 - reference_cdf(LOGNORMAL, 30, 24, sds)
    fit = sd_from_tails(24, [OBESE], [0.6])
    assert fit.misfit == pytest.approx(0.6 - above.max(), abs=1e-4)
    assert fit.sd == pytest.approx(sds[above.argmax()], rel=0.02)
    more_obese_than_overweight = moments_from_tails([OVERWEIGHT, OBESE], [0.2, 0.4])
    assert more_obese_than_overweight.misfit > 0.1 and more_obese_than_overweight.at_limit


def test_zeros_and_ones_are_met_and_marked_as_saying_little():
    fit = sd_from_tails([10, 25, 100], [OBESE], [[0, 0, 1]])
    assert fit.sd[[0, 2]] == pytest.approx([1.5, 15])
    assert reference_cdf(LOGNORMAL, 30, fit.mean, fit.sd) == pytest.approx([1, 1, 0], abs=1e-6)
    assert (fit.looseness == 1).all()

    given = np.array([[0, 1, 1, 0.3, 1], [0, 1, 0, 0, 0.4]])
    fit = moments_from_tails([OVERWEIGHT, OBESE], given)
    assert 1 - reference_cdf(LOGNORMAL, [[25], [30]], fit.mean, fit.sd) == pytest.approx(given, abs=1e-4)
    assert (fit.looseness == 1).all() and not fit.at_limit.any()


def test_looseness_is_the_effect_of_one_percentage_point():
    def root(prevalence):
        return optimize.brentq(lambda sd: 1 - reference_cdf(LOGNORMAL, 30, 26, sd) - prevalence, 1, 9)

    fit = sd_from_tails(26, [OBESE], [0.15])
    assert fit.looseness == pytest.approx(np.log(root(0.155) / root(0.145)), rel=0.02)


def test_any_prevalences_give_finite_results_with_their_true_misfit():
    rng = np.random.default_rng(1)
    given, mean = np.clip(rng.uniform(-0.2, 1.2, (3, 400)), 0, 1), np.exp(rng.uniform(2, 7, 400))
    for fit in (sd_from_tails(mean, ANAEMIA, given, MIXTURE), moments_from_tails(ANAEMIA, given, MIXTURE)):
        assert np.isfinite([fit.mean, fit.sd, fit.looseness]).all() and (fit.sd > 0).all()
        gaps = reference_cdf(MIXTURE, [[120], [110], [80]], fit.mean, fit.sd) - given
        assert fit.misfit == pytest.approx(np.abs(gaps).max(axis=0), abs=1e-3)


def test_bad_input_is_refused():
    with pytest.raises(SurveyError, match="Divide percentages") as caught:
        sd_from_tails(25, [OBESE], [[[0.1, 0.1], [0.1, 12], [np.nan, 0.1]]])
    assert caught.value.rows == (1, 2)
    with pytest.raises(SurveyError, match="mean must be above 0"):
        sd_from_tails(-1, [OBESE], [0.1])
    with pytest.raises(SurveyError, match="above or below"):
        sd_from_tails(25, [Threshold("over", 30)], [0.1])
    with pytest.raises(SurveyError, match="two without"):
        moments_from_tails([OBESE], [0.1])
    with pytest.raises(SurveyError, match="two different levels"):
        moments_from_tails([OBESE, Threshold("below", 30)], [0.1, 0.9])
