"""The kernels agree with brute force, at central values (float64) and with draws (float32)."""

import numpy as np
import pytest
from scipy import stats

from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.shifts.intelligence import disability_paf
from burdenhouse.methods.shifts.mediator import MediatorRisks
from burdenhouse.methods.shifts.people import People, Spread, most_exposed
from shifts import shifted_people as brute

SHAPES = {family: Ensemble({family: 1}) for family in ("lognormal", "gamma")}
RISKS = {
    "log-linear": brute.log_linear(1.5, 10, 112),
    "kinked": brute.curve([100, 120, 140, 160, 220], [1, 1.1, 1.8, 3.5, 4], 112),
    "jump": brute.curve([100, 139.99, 140, 220], [1, 1, 2, 2], 112),
}


def spread(mean, sd, dtype, family="lognormal"):
    return Spread(SHAPES[family], np.array(mean, dtype, ndmin=1), np.array(sd, dtype, ndmin=1))


def kernel(name):
    return MediatorRisks(lambda levels: RISKS[name](levels)[None].astype(levels.dtype), name == "jump")


@pytest.mark.parametrize(("dtype", "tolerance"), [(np.float64, 0.002), (np.float32, 0.01)])
@pytest.mark.parametrize("name", RISKS)
@pytest.mark.parametrize(("mean", "sd", "family"), [(118, 12, "lognormal"), (145, 22, "gamma")])
def test_the_excess_risk_of_a_shift_is_that_of_brute_force(name, mean, sd, family, dtype, tolerance):
    shifts = np.array([-7, -0.4, 0.3, 2.2, 9, 31])
    found = kernel(name).shifted(spread(mean, sd, dtype, family), shifts[:, None].astype(dtype))[0, :, 0]
    expected = brute.shifted_risk(
        RISKS[name], brute.people(mean, sd, 200_000 if name == "jump" else 20_000, family), shifts
    )
    np.testing.assert_allclose(found - 1, expected - 1, rtol=0.02 if name == "jump" else tolerance)


def test_no_shift_has_a_relative_risk_of_exactly_one():
    assert kernel("kinked").shifted(spread(130, 15, np.float32), np.zeros((2, 1), "f")).ravel().tolist() == [
        1,
        1,
    ]


def test_each_draw_has_its_own_mediator_and_shift():
    means, sds, shifts = [120, 131, 142], [12, 15, 20], [6, -2, 0.5]
    found = kernel("kinked").shifted(spread(means, sds, np.float32), np.array([shifts], "f"))[0, 0]
    expected = [
        brute.shifted_risk(RISKS["kinked"], brute.people(mean, sd), shift)[0]
        for mean, sd, shift in zip(means, sds, shifts, strict=True)
    ]
    np.testing.assert_allclose(found - 1, np.array(expected) - 1, rtol=0.01)


def test_a_place_is_the_same_whichever_came_before_it():
    shifts, used = np.array([[3.0]], "f"), kernel("kinked")
    used.shifted(spread(150, 16, np.float32), 5 * shifts)
    after, alone = (each.shifted(spread(125, 15, np.float32), shifts) for each in (used, kernel("kinked")))
    assert after == alone


@pytest.mark.parametrize("mediator", [People.all_at(np.array([130.0])), spread(130, 0.001, np.float64)])
def test_a_mediator_with_little_or_no_spread_is_read_at_its_mean(mediator):
    found = kernel("kinked").shifted(mediator, np.array([[20.0]]))
    assert found.item() == pytest.approx(2.65 / 1.45, rel=1e-5)


@pytest.mark.parametrize(
    ("harmful", "tmrel"), [("high", 3), ("high", 0), ("high", 99), ("low", 5), ("both", 4)]
)
def test_a_spread_as_levels_keeps_the_mean_of_a_convex_risk(harmful, tmrel):
    def risk(levels):
        side = {"high": np.maximum, "low": np.minimum, "both": lambda level, _: level}[harmful]
        return np.exp(0.15 * (side(levels, tmrel) - tmrel))

    people = spread(4, 1.6, np.float32).people(np.array([tmrel], "f"), harmful)
    expected = risk(brute.people(4, 1.6, 50_000)).mean()
    assert people.mean_of(risk(people.levels)).item() - 1 == pytest.approx(expected - 1, rel=0.002, abs=1e-6)


@pytest.mark.parametrize(("harmful", "quantile"), [("high", 0.95), ("low", 0.05)])
def test_the_most_exposed_are_a_twentieth_of_all_places_together(harmful, quantile):
    populations = [spread(mean, 1.2, np.float32).people(np.array([4.0], "f"), harmful) for mean in (3, 5)]
    expected = np.quantile([brute.people(3, 1.2), brute.people(5, 1.2)], quantile)
    assert most_exposed(populations, harmful) == pytest.approx(expected, rel=0.02)


@pytest.mark.parametrize("prevalence", [0.001, 0.02, 0.3])
def test_disability_is_that_of_a_normal_iq_with_the_observed_prevalence(prevalence):
    losses = stats.expon.ppf(np.arange(0.005, 1, 0.01), scale=4)
    found = disability_paf(People(losses[:, None] / 15, np.full((100, 1), 0.01)), np.array([prevalence]))
    assert found.item() == pytest.approx(brute.disability_paf(losses, prevalence), rel=1e-4)
