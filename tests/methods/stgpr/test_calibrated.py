"""The default process against a plain loop, and its intervals against a known truth."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks import stgpr_coverage, stgpr_loop, stgpr_smoking
from benchmarks.stgpr_simulation import Design, simulated_world
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr import Settings, fit, process, tune
from burdenhouse.methods.stgpr.likelihood import Likelihood
from burdenhouse.methods.stgpr.problem import prepare
from burdenhouse.methods.stgpr.stage_one import fit_stage_one
from methods.stgpr.small_worlds import SAMPLER, data_of, fitted, grid_of
from support import SHARED, needs_real_data


def tuned(design, seed=0):
    world = simulated_world(design, seed)
    inputs = world.grid, world.data, world.covariates, Settings(design.scale, folds=2)
    return world, inputs, tune(*inputs)


@pytest.fixture(scope="module")
def with_provinces():
    return tuned(Design(countries=4, provinces=5, ages=3, years=6, surveys=5), seed=2)


def test_estimates_and_draws_agree_with_a_loop_over_series():
    _, inputs, tuning = tuned(Design(countries=5, ages=3, years=8, unseen_ages=1))
    model, problem = fit(*inputs, tuning), prepare(*inputs, None)
    every_series = list(stgpr_loop.every_series(problem, tuning))
    assert len(every_series) == 5 * 2 * 3
    for series in every_series:
        np.testing.assert_allclose(model.estimate[series.index], problem.scale.back(series.mean), rtol=1e-9)
        draws = model.draws(series.index[:1], Sampler(4000, 1), "test")[0][series.index[1:]]
        latent = problem.scale.forward(draws.astype(float))
        np.testing.assert_allclose(latent.mean(axis=1), series.mean, atol=1e-4)
        np.testing.assert_allclose(np.cov(latent), series.covariance, atol=0.08 * series.covariance.max())


def test_the_solver_for_many_rows_agrees_with_the_dense_one(with_provinces, monkeypatch):
    world, inputs, tuning = with_provinces
    places, found = np.flatnonzero(world.grid.is_estimated), []
    for dense_rows in (10_000, 4):
        monkeypatch.setattr(process, "DENSE_ROWS", dense_rows)
        model = fit(*inputs, tuning)
        found.append([model.estimate, model.draws(places, SAMPLER, "test"), model.predict(world.data)])
    assert isinstance(process.Family(model._prior, world.grid.parent[-1])._solver, process.Linked)
    for dense, linked in zip(*found, strict=True):
        np.testing.assert_allclose(linked, dense, rtol=1e-5)


def test_a_provinces_draws_have_the_spread_that_is_predicted(with_provinces):
    world, inputs, tuning = with_provinces
    model, problem, spreads = fit(*inputs, tuning), prepare(*inputs, None), tuning.spreads
    for place in len(world.grid.places) - np.array([1, 2]):
        centre, _, upper = problem.scale.forward(model.predict(data_of(0.5, place=place, year=range(6))))
        variance = (
            ((upper - centre) / 1.959964) ** 2 - spreads.survey**2 - spreads.part_survey**2 - spreads.row**2
        )
        latent = problem.scale.forward(model.draws([place], Sampler(4000, 1), "test")[0, 0, 0].astype(float))
        np.testing.assert_allclose(latent.var(axis=1), variance, rtol=0.08)
        np.testing.assert_allclose(latent.mean(axis=1), centre, atol=1e-4)


def test_the_likelihood_is_that_of_the_process_and_has_its_gradient(with_provinces):
    _, inputs, tuning = with_provinces
    problem = prepare(*inputs, None)
    first = fit_stage_one(problem, tuning.members)
    likelihood, prior, expected = Likelihood(problem, first), tuning.prior(problem, first), 0
    for country in np.unique(problem.country):
        family = process.Family(prior, country)
        inverse = family.solve(np.eye(len(family.data)))
        expected += (family.residual @ inverse @ family.residual - np.linalg.slogdet(inverse)[1]) / 2
    nearby = [
        replace(tuning.spreads, **{name: size * 1.000001}) for name, size in vars(tuning.spreads).items()
    ]
    value, changes = likelihood.with_gradient(tuning.smoothing)(tuning.spreads, nearby)
    assert value == pytest.approx(expected, rel=1e-9)
    differences = [likelihood.score(tuning.smoothing, spreads) - value for spreads in nearby]
    np.testing.assert_allclose(changes, differences, rtol=1e-3, atol=1e-10)


def test_a_countrys_data_do_not_enter_its_own_prior_mean():
    _, (grid, data, *rest), tuning = tuned(Design("plain", countries=4, ages=2, without_data=0))
    own, means = data.place == data.place[0], []
    for value in (data.value, data.value + own * (0.01 * data.year + 0.1 * data.age)):
        problem = prepare(grid, replace(data, value=value), *rest, None)
        # The priors' unit is from all the data.
        vars(problem)["unit"] = 0.2
        means.append(tuning.prior(problem, fit_stage_one(problem, tuning.members)).mean)
    np.testing.assert_allclose(means[0][data.place[0]], means[1][data.place[0]], atol=1e-10)
    assert np.abs(means[0] - means[1])[data.place[-1]].max() > 0.01


def test_countries_without_data_share_their_regions_doubt():
    random = np.random.default_rng(0)
    parents = {f"R{region}": "Global" for region in range(7)}
    countries = {f"C{region}{number}": f"R{region}" for region in range(7) for number in range(3)}
    grid = grid_of(parents | countries, countries, years=4, ages=2)
    place = np.arange(8, 25)[:, None, None]
    value = (
        np.array([-1.4, 0.3, 0.9, -0.6, 1.2, -0.2])[(place - 8) // 3]
        + random.normal(0, 0.3, place.shape)
        + np.zeros((2, 2))
    )
    model = fitted(grid, data_of(value, 1e-3, place, age=[[0], [1]], year=[0, 3]), scale="plain")
    beside_data, lone, its_neighbour = model.draws(["C52", "C60", "C61"], SAMPLER, "test")[:, 0, :, 0]
    # The true SDs are sqrt((1 + 0.3^2) x 7 / 6) and 0.3 sqrt(3 / 2).
    assert (lone[0].std(), beside_data[0].std()) == pytest.approx((1.13, 0.37), rel=0.3)
    assert np.corrcoef(lone[0], its_neighbour[0])[0, 1] > 0.5
    assert abs(np.corrcoef(lone[0], beside_data[0])[0, 1]) < 0.25
    assert np.corrcoef(lone)[0, 1] > 0.8


@pytest.mark.parametrize(
    ("design", "worlds"),
    [
        (Design(countries=16, ages=4, years=15), 4),
        (Design("log", countries=1, ages=4, surveys=2, years=12, unseen_years=4, typical=3), 25),
    ],
)
def test_intervals_hold_the_simulated_truth(design, worlds):
    """Few worlds, so the limits are loose. benchmarks.stgpr_coverage has the full figures."""
    found = stgpr_coverage.coverage(design, range(worlds))
    assert 90 <= found["observed cells"] <= 98
    assert found["all ages, with data"] >= 85
    if design.countries > 1:
        assert found["places without data"] >= 85


@needs_real_data
def test_held_out_smoking_beats_straight_lines():
    grid, data = stgpr_smoking.read_smokers(SHARED / "data" / "exposure" / "oecd_daily_smokers.csv")
    # These folds are the tuning's own validation, on which no prediction depends.
    found = stgpr_smoking.held_out(grid, data, Settings("logit", folds=2), seed=0)
    assert found["rmse"] <= found["straight_lines_rmse"]
    assert 90 <= found["coverage"] <= 98
