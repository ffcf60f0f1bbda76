"""Expected values come from numerical integration, scipy.stats or the saved results of risk-distributions."""

import csv
from operator import attrgetter

import numpy as np
import pytest
from scipy import stats

from benchmarks import ensemble_reference as reference
from burdenhouse.methods.families import FAMILIES, can_fit, fit, support
from support import SHARED

PEER = SHARED / "peer_results/ensemble_distribution/family_parameters.csv"

# The peer's name for each family, and for each of our parameters.
PEER_NAMES = {
    "beta": ("betasr", {"a": "a", "b": "b", "lower": "loc"}),
    "exponential": ("exp", {"scale": "scale"}),
    "gamma": ("gamma", {"shape": "a", "scale": "scale"}),
    "gumbel": ("gumbel", {"location": "loc", "scale": "scale"}),
    "inverse gamma": ("invgamma", {"shape": "a", "scale": "scale"}),
    "inverse weibull": ("invweibull", {"shape": "c", "scale": "scale"}),
    "log-logistic": ("llogis", {"shape": "c", "scale": "scale"}),
    "lognormal": ("lnorm", {"shape": "s", "scale": "scale"}),
    "mirrored gamma": ("mgamma", {"image.shape": "a", "image.scale": "scale", "point": "mirror_point"}),
    "mirrored gumbel": ("mgumbel", {"image.location": "loc", "image.scale": "scale"}),
    "normal": ("norm", {"location": "loc", "scale": "scale"}),
    "weibull": ("weibull", {"shape": "c", "scale": "scale"}),
}


def wide_grid(mean, sd):
    """Fine near the mean, and reaching far enough for the heavy tails. Zero is a point."""
    return np.union1d(mean + sd * np.sinh(np.linspace(-6, 14, 60_001)), [-1e-12, 0.0])


@pytest.mark.parametrize("cv", [0.002, 0.05, 0.2, 0.5])
@pytest.mark.parametrize("family", FAMILIES)
def test_density_integrates_to_the_mean_and_sd(family, cv):
    mean, sd = 130.0, 130.0 * cv
    expected_sd = mean if family == "exponential" else sd
    x = wide_grid(mean, expected_sd)
    density = fit(family, mean, sd).pdf(x)
    assert np.trapezoid(density, x) == pytest.approx(1, rel=1e-5)
    assert np.trapezoid((x - mean) * density, x) == pytest.approx(0, abs=1e-5 * expected_sd)
    assert np.sqrt(np.trapezoid((x - mean) ** 2 * density, x)) == pytest.approx(expected_sd, rel=1e-5)


@pytest.mark.parametrize("cv", [0.001, 0.03, 0.4, 3, 7, 1000])
@pytest.mark.parametrize("family", FAMILIES)
def test_cdf_rises_and_matches_scipy(family, cv):
    mean, sd = 4.0, 4.0 * cv
    expected = reference.family_cdf(family, mean, sd)
    assert can_fit(family, mean, sd) == (expected is not None)
    if expected is None:
        return
    x = wide_grid(mean, sd)[::100]
    found = fit(family, mean, sd).cdf(x)
    assert (np.diff(found) >= 0).all()
    assert found[0] < 1e-9 or family == "exponential"
    assert found[-1] == pytest.approx(1, abs=1e-6)
    with np.errstate(all="ignore"):
        np.testing.assert_allclose(found, expected(x), atol=1e-8)


@pytest.mark.parametrize("cv", [0.1, 1, 3])
@pytest.mark.parametrize("family", FAMILIES)
def test_density_is_the_slope_of_the_cdf(family, cv):
    x = np.geomspace(*support(20, 20 * cv), 30)[1:-1]
    distribution, step = fit(family, 20, 20 * cv), 1e-5 * x
    slope = (distribution.cdf(x + step) - distribution.cdf(x - step)) / (2 * step)
    np.testing.assert_allclose(distribution.pdf(x), slope, rtol=1e-5, atol=1e-8)


@pytest.mark.parametrize(
    ("family", "scipy_family"),
    [("weibull", stats.weibull_min), ("inverse weibull", stats.invweibull), ("log-logistic", stats.fisk)],
)
def test_solved_shapes_give_back_the_moments(family, scipy_family):
    cv = np.geomspace(0.01, 300, 200)
    fitted = fit(family, 7.0, 7.0 * cv)
    found = scipy_family(fitted.shape, scale=fitted.scale)
    np.testing.assert_allclose(found.mean(), 7.0, rtol=1e-12)
    np.testing.assert_allclose(found.std(), 7.0 * cv, rtol=1e-8)


@pytest.mark.parametrize(
    ("family", "shape_times_cv"),
    [("weibull", np.pi / 6**0.5), ("inverse weibull", np.pi / 6**0.5), ("log-logistic", np.pi / 3**0.5)],
)
def test_solved_shapes_reach_their_gumbel_and_logistic_limits(family, shape_times_cv):
    assert fit(family, 1.0, 1e-8).shape * 1e-8 == pytest.approx(shape_times_cv, rel=1e-7)


@pytest.mark.skipif(not PEER.exists(), reason="the saved results of risk-distributions are absent")
@pytest.mark.parametrize("family", FAMILIES)
def test_parameters_match_the_peer(family):
    peer_family, parameters = PEER_NAMES[family]
    with PEER.open() as file:
        rows = [row for row in csv.DictReader(file) if row["family"] == peer_family]
    for ours, theirs in parameters.items():
        saved = [(row["mean"], row["sd"], row["value"]) for row in rows if row["parameter"] == theirs]
        mean, sd, expected = np.array(saved, dtype=float).T
        # The peer's Nelder-Mead fits are good to about five digits.
        np.testing.assert_allclose(attrgetter(ours)(fit(family, mean, sd)), expected, rtol=1e-5)


def test_impossible_fits_are_refused():
    with pytest.raises(ValueError, match="beta family cannot be fitted where the SD is 10 times"):
        fit("beta", [1, 1], [1, 10])
    with pytest.raises(ValueError, match="Unknown distribution family 'llogis'"):
        fit("llogis", 1, 1)
