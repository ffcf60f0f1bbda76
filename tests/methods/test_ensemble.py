"""Expected values come from scipy.stats, by way of benchmarks/ensemble_reference.py."""

import pickle

import numpy as np
import pytest
from scipy import stats

from benchmarks import ensemble_reference as reference
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import FAMILIES, support

WEIGHTS = dict(zip(FAMILIES, np.random.default_rng(1).uniform(0.1, 1, 12), strict=True))
ENSEMBLE = Ensemble(WEIGHTS)


@pytest.mark.parametrize("cv", [0.001, 0.1, 1, 7, 8, 1000])
def test_support_and_cdf_match_scipy(cv):
    lower, upper = reference.support(30, 30 * cv)
    assert support(30, 30 * cv) == pytest.approx((lower, upper), rel=1e-10)
    x = np.geomspace(lower * 0.9, upper * 1.1, 500)
    expected = reference.ensemble_cdf(WEIGHTS, 30, 30 * cv)(x)
    np.testing.assert_allclose(ENSEMBLE.cdf(x, 30, 30 * cv), expected, atol=1e-8)


def test_a_lone_normal_is_a_truncated_normal():
    lower, upper = reference.support(10, 6)
    truncated = stats.truncnorm((lower - 10) / 6, (upper - 10) / 6, 10, 6)
    x = np.linspace(-5, 60, 200)
    np.testing.assert_allclose(Ensemble({"normal": 5}).pdf(x, 10, 6), truncated.pdf(x), rtol=1e-10)


@pytest.mark.parametrize("cv", [0.05, 0.5, 2, 20])
def test_density_is_the_slope_of_the_reference_cdf(cv):
    x = np.geomspace(*reference.support(3, 3 * cv), 40)[1:-1]
    cdf, step = reference.ensemble_cdf(WEIGHTS, 3, 3 * cv), 1e-5 * x
    slope = (cdf(x + step) - cdf(x - step)) / (2 * step)
    np.testing.assert_allclose(ENSEMBLE.pdf(x, 3, 3 * cv), slope, rtol=1e-5)


def test_nothing_lies_outside_the_support():
    x = [-np.inf, -1, 0, 80, 200, np.inf]
    assert ENSEMBLE.pdf(x, 130, 10).tolist() == [0] * 6
    assert ENSEMBLE.cdf(x, 130, 10).tolist() == [0, 0, 0, 0, 1, 1]


def test_a_family_is_dropped_only_where_it_cannot_be_fitted():
    found = Ensemble({"beta": 9, "gamma": 1}).cdf(0.5, 1, [1, 10])
    assert found[0] == pytest.approx(reference.ensemble_cdf({"beta": 9, "gamma": 1}, 1, 1)(0.5))
    assert found[1] == pytest.approx(reference.ensemble_cdf({"gamma": 1}, 1, 10)(0.5))
    with pytest.raises(ValueError, match=r"No family of the ensemble \(beta\).* 10 times"):
        Ensemble({"beta": 1}).pdf(0.5, 1, [1, 10])


def test_any_layout_gives_the_same_densities():
    random = np.random.default_rng(2)
    mean, sd, x = random.uniform(110, 150, 1500), random.uniform(10, 25, 1500), np.linspace(60, 250, 100)
    by_row = ENSEMBLE.pdf(x, mean[:, None], sd[:, None])
    np.testing.assert_allclose(ENSEMBLE.pdf(x[:, None], mean, sd).T, by_row, rtol=1e-12)
    for row in (0, 777, 1499):
        np.testing.assert_allclose(ENSEMBLE.pdf(x, mean[row], sd[row]), by_row[row], rtol=1e-12)
    assert ENSEMBLE.pdf(x[40], mean[0], sd[0]).shape == ()
    assert ENSEMBLE.pdf([], 1, 1).shape == (0,)


def test_weights_are_normalised_and_fixed():
    weights = {"normal": 1, "gamma": 3, "beta": 0}
    ensemble = Ensemble(weights)
    weights["normal"] = 100
    assert ensemble.weights == {"gamma": 0.75, "normal": 0.25}
    assert pickle.loads(pickle.dumps(ensemble)) in {ensemble}
    with pytest.raises(TypeError):
        ensemble.weights["normal"] = 1


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ({}, "at least one family"),
        ({"normal": 0}, "at least one family"),
        ({"normal": -1, "gamma": 2}, "weight of normal"),
        ({"normal": np.nan}, "weight of normal"),
        ({"cauchy": 1}, "Unknown distribution family"),
    ],
)
def test_bad_weights_are_refused(weights, message):
    with pytest.raises(ValueError, match=message):
        Ensemble(weights)


@pytest.mark.parametrize(
    ("x", "mean", "sd", "message"),
    [(1, 0, 1, "mean must be positive"), (1, 1, np.inf, "sd must be positive"), (np.nan, 1, 1, "not NaN")],
)
def test_bad_arguments_are_refused(x, mean, sd, message):
    with pytest.raises(ValueError, match=message):
        ENSEMBLE.pdf(x, mean, sd)
