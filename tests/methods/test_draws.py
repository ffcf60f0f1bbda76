import numpy as np
import pytest

from burdenhouse.methods.draws import Sampler, interval_draws, ratio_draws, share_draws

SAMPLER = Sampler(draws=2000, seed=1)
NAN = np.nan


def columns(*rows):
    return [*np.array(rows, dtype=float).T, SAMPLER.normal_scores(map(str, range(len(rows))))]


def test_draws_depend_only_on_the_seed_and_the_name():
    a, b = SAMPLER.quantiles(["a", "b"])
    np.testing.assert_array_equal(SAMPLER.quantiles(["c", "b", "a", "b"])[1:], [b, a, b])
    assert abs(np.corrcoef(a, b)[0, 1]) < 0.08
    assert abs(np.corrcoef(a, Sampler(2000, seed=2).quantiles(["a"])[0])[0, 1]) < 0.08


def test_draws_are_stratified():
    np.testing.assert_array_equal(np.sort((SAMPLER.quantiles(["a"])[0] * 2000).astype(int)), np.arange(2000))


def test_no_draws_is_the_centre():
    central = Sampler(draws=0, seed=1)
    assert central.quantiles(["a"]).tolist() == [[0.5]]
    estimate = [np.array([value]) for value in (2.0, 1.5, 4.0)]
    assert interval_draws(*estimate, central.normal_scores(["a"])).tolist() == [[2.0]]
    assert ratio_draws(*estimate, central.normal_scores(["a"])).tolist() == [[2.0]]


@pytest.mark.parametrize("estimate", [(100, 80, 120), (100, 85, 130), (100, 70, 115), (5, 5, 5)])
def test_an_interval_comes_back_with_its_mean_and_bounds(estimate):
    (draws,) = interval_draws(*columns(estimate))
    assert [draws.mean(), *np.quantile(draws, [0.025, 0.975])] == pytest.approx(estimate, abs=0.1)


def test_any_interval_keeps_its_mean_and_its_limits():
    random = np.random.default_rng(0)
    lower, mean, upper = np.sort(random.beta(0.3, 0.3, (3, 300)), axis=0)
    for limits in ({"ceiling": 1.0}, {}, {"floor": -np.inf, "ceiling": 1.0}, {"floor": -np.inf}):
        draws = interval_draws(
            *columns(*zip(mean, lower, upper, strict=True), (0, 0, 0), (1, NAN, NAN)), **limits
        )
        np.testing.assert_allclose(draws.mean(axis=1, dtype=float), [*mean, 0, 1], atol=1e-6)
        assert limits.get("floor", 0) <= draws.min() <= draws.max() <= limits.get("ceiling", np.inf)


def test_a_relative_risk_comes_back_with_its_median_and_bounds():
    (draws,) = ratio_draws(*columns((1.972, 1.44, 2.596)))
    assert np.quantile(draws, [0.5, 0.025, 0.975]) == pytest.approx([1.972, 1.44, 2.596], rel=1e-3)


@pytest.mark.parametrize("never", [(0.7, NAN, NAN), (0.7, 0.6, 0.8)])
def test_shares_of_everyone_sum_to_one_and_the_exposed_keep_their_interval(never):
    draws = share_draws(*columns(never, (0.3, 0.2, 0.4)), np.array([1, 1]))
    np.testing.assert_allclose(draws.sum(axis=0), 1, atol=1e-6)
    assert np.quantile(draws[1], [0.025, 0.975]) == pytest.approx([0.2, 0.4], abs=1e-3)


def test_shares_of_some_people_are_never_scaled_up_nor_sum_to_more_than_one():
    shares = [(0.1, 0.05, 0.15), (0.5, 0.3, 0.7), (0.45, 0.3, 0.6)]
    draws = share_draws(*columns(*shares), np.array([1, 2, 2]))
    assert draws[0].mean() == pytest.approx(0.1, rel=1e-5)
    assert draws[1:].sum(axis=0).max() == pytest.approx(1, abs=1e-6)


def test_a_small_certain_share_is_not_made_to_take_up_the_others_doubt():
    draws = share_draws(*columns((0.69, 0.6, 0.78), (0.3, 0.22, 0.38), (0.01, NAN, NAN)), np.array([1, 1, 1]))
    np.testing.assert_allclose(draws.mean(axis=1), [0.69, 0.3, 0.01], rtol=1e-4)
    np.testing.assert_allclose(draws[2], 0.01, rtol=1e-4)
