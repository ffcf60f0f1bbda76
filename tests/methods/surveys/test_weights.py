"""Ensemble weights and the KS statistic, against scipy.stats, simulated people and NHANES."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.surveys_nhanes import PACKAGE, held_out_scores
from burdenhouse.methods.families import FAMILIES, Beta
from burdenhouse.methods.surveys import SurveyError, fit_weights, ks_statistic
from methods.surveys.references import MIXTURE, reference_cdf


def simulated_mixture(rng, size, mean=130, sd=7.5):
    """Equal parts of a Gumbel and its mirror image, which no one family matches."""
    standard = (rng.gumbel(size=size) - np.euler_gamma) * np.sqrt(6) / np.pi
    return mean + sd * standard * rng.choice([-1, 1], size)


@pytest.mark.parametrize("rounding", [1e-9, 2, 10])
def test_ks_agrees_with_scipy_and_a_weight_counts_as_repeats(rounding):
    rng = np.random.default_rng(0)
    values, repeats = np.round(rng.gamma(3, 10, 300) / rounding) * rounding, rng.integers(4, size=300)
    people = np.repeat(values, repeats)
    peer = stats.kstest(
        people, lambda x: reference_cdf(MIXTURE, x, people.mean(), people.std()), method="asymp"
    )
    assert ks_statistic(MIXTURE, people) == pytest.approx(peer.statistic, abs=1e-12)
    assert ks_statistic(MIXTURE, values, repeats) == pytest.approx(peer.statistic, abs=1e-12)


def test_rounding_is_not_counted_as_misfit():
    exact = stats.norm.ppf((np.arange(5000) + 0.5) / 5000, 120, 12)
    even = 2 * np.round(exact / 2)
    # Half of the tallest step is the density at the mode times 1 mmHg. Cutting the tails adds up to 0.002.
    assert ks_statistic({"normal": 1}, even) == pytest.approx(stats.norm.pdf(0, scale=12), abs=2e-3)
    assert ks_statistic({"normal": 1}, even, ties="rounded") < ks_statistic({"normal": 1}, exact) + 5e-4
    assert ks_statistic({"normal": 1}, exact, ties="rounded") == ks_statistic({"normal": 1}, exact)


def test_a_simulated_mixture_is_recovered_and_beats_every_family_on_new_people():
    rng = np.random.default_rng(1)
    fit = fit_weights([(simulated_mixture(rng, 8000, mean), None) for mean in (110, 130, 150)])
    level = np.linspace(110, 150, 41)
    standard = (level - 130) / 7.5 * np.pi / np.sqrt(6)
    truth = (
        stats.gumbel_r.cdf(standard + np.euler_gamma) + stats.gumbel_l.cdf(standard - np.euler_gamma)
    ) / 2
    assert fit.ensemble.cdf(level, 130, 7.5) == pytest.approx(truth, abs=0.01)
    assert fit.shrinkage < 0.1
    assert sum(fit.weights.values()) == pytest.approx(1) and min(fit.weights.values()) > 0
    new = simulated_mixture(rng, 8000)
    assert ks_statistic(fit.weights, new) < 0.6 * min(ks_statistic({family: 1}, new) for family in FAMILIES)


def test_no_move_towards_any_family_improves_the_reported_ks():
    rng = np.random.default_rng(2)
    samples = [(rng.gamma(shape, 5, 200), rng.uniform(1, 4, 200)) for shape in (1.5, 4, 30)]
    fit = fit_weights(samples, shrink=False)

    def score(weights):
        return np.mean([ks_statistic(weights, *sample) for sample in samples])

    assert fit.ks == pytest.approx(score(fit.weights))
    for family in FAMILIES:
        assert fit.family_ks[family] == pytest.approx(score({family: 1}))
        for extra in (0.02, 0.3):
            assert score({**fit.weights, family: fit.weights.get(family, 0) + extra}) > fit.ks - 5e-5


def test_shrinking_helps_where_one_family_is_the_truth():
    rng, new = np.random.default_rng(6), stats.gamma.ppf((np.arange(500) + 0.5) / 500, 8)
    samples = [[(rng.gamma(8, 1, 500), None)] for _ in range(10)]
    shrunk, free = (
        np.mean([ks_statistic(fit_weights(each, shrink=shrink).weights, new) for each in samples])
        for shrink in (True, False)
    )
    assert shrunk < free


def test_results_do_not_depend_on_the_order_of_people_or_subsets():
    rng = np.random.default_rng(3)
    samples = [(np.round(simulated_mixture(rng, 150)), rng.uniform(1, 4, 150)) for _ in range(4)]
    assert fit_weights(samples) == fit_weights([(values[::-1], each[::-1]) for values, each in samples[::-1]])


def test_zeros_are_kept_and_reported():
    values = np.append(np.zeros(60), np.random.default_rng(4).gamma(2, 50, 240))
    fit = fit_weights([(values, None)])
    assert fit.share_at_zero == pytest.approx(0.2)
    assert fit.ks >= 0.2 - 1e-12


def test_a_family_that_cannot_be_fitted_scores_one():
    # The CV is about 20, where there is no beta.
    values = np.append(np.random.default_rng(5).gamma(2, 1, 400), 1e6)
    fit = fit_weights([(values, None)])
    assert fit.family_ks["beta"] == 1
    assert fit.weights.get("beta", 0) < 0.5 and fit.ks < 1.02 * min(fit.family_ks.values())


def test_weights_for_a_beta_still_work_at_a_cv_that_beta_cannot_reach():
    beta = Beta.fit(120, 15)
    values = stats.beta.ppf(
        (np.arange(20000) + 0.5) / 20000, beta.a, beta.b, beta.lower, beta.upper - beta.lower
    )
    fit = fit_weights([(values, None)], shrink=False)
    assert fit.weights["beta"] > 0.99
    assert 0 < fit.ensemble.cdf(1, mean=1, sd=50) < 1


def test_small_and_constant_subsets_are_left_out():
    values = np.linspace(100, 140, 30)
    one_heavy_person = np.append(50, np.ones(29))
    unusable = [(values[1:], None), (np.full(99, 120), None), (values, one_heavy_person), ([], [])]
    fit = fit_weights([*unusable, (values, None)])
    assert (fit.used, fit.skipped) == ((4,), (0, 1, 2, 3))
    with pytest.raises(SurveyError, match="effective size of 30"):
        fit_weights(unusable)


@pytest.mark.parametrize(
    ("value", "weight", "words"), [(np.nan, 1, "finite"), (-9, 1, "negative value"), (5, -1, "survey weight")]
)
def test_a_bad_person_is_named_by_their_place_among_all_subsets(value, weight, words):
    with pytest.raises(SurveyError, match=words) as caught:
        fit_weights([([1, 2, 3], None), ([4, value], [1, weight])])
    assert caught.value.rows == (4,)


@pytest.mark.skipif(PACKAGE is None, reason="the nhanes package is not installed")
@pytest.mark.parametrize("measure", ["blood pressure", "BMI"])
def test_nhanes_weights_come_within_three_percent_of_the_best_family_in_hindsight(measure):
    # Five splits cannot resolve less. The figures over forty are in docs/spreads-and-splits.md.
    scores = held_out_scores(measure, range(5)).mean()
    assert scores["ensemble"] <= 1.03 * scores["best on held-out half"] < scores["lognormal"]
    assert scores["ensemble"] <= scores["best on first half"]
