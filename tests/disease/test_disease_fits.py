"""Fits of simulated diseases, and of awkward data."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.disease_coverage import coverage
from benchmarks.disease_simulation import Design, simulated_world
from burdenhouse.methods.disease import (
    Cells,
    Data,
    ModelError,
    Posterior,
    Problem,
    Rows,
    Settings,
    age_steps,
    find_mode,
    fitting,
)
from burdenhouse.methods.draws import Sampler

NAN = np.nan


def one_place(rows, **settings):
    """Each row is a survey: measure, first age, end age, value, se and size."""
    measure, start, end, value, se, size = map(np.array, zip(*rows, strict=True))
    settings = Settings((2020, 2020), **settings)
    edges, count = age_steps(settings, start, end), len(rows)
    people = np.tile(np.diff(edges)[:, None, None], (1, 1, 2))
    cells = Cells([0], [2020], people, people * NAN, [])
    data = Data(
        [0] * count, [2] * count, start, end, measure, value, se, size, np.arange(count), [[]] * count
    )
    return Problem(settings, np.array([-1]), edges, cells, data)


def estimate(problem, measure="prevalence", start=40, end=50):
    found = Posterior(problem, find_mode(problem)).estimate(
        problem.cells, Rows([0], [2], [start], [end], [measure])
    )
    return found.value[0], *(bound[0] for bound in found.interval())


def test_intervals_hold_the_simulated_truth():
    found = coverage(Design(), range(100, 102))
    assert 90 <= found["all"] <= 98
    assert found["converged"] == 2


def test_an_incidence_that_contradicts_prevalence_does_not_move_it():
    # Without remission or deaths, this prevalence needs twice that incidence.
    rows = [("incidence", age, age + 10, 0.0005, 1e-5, NAN) for age in range(0, 80, 10)]
    rows += [
        ("prevalence", age, age + 2, -np.expm1(-0.001 * (age + 1)), 1e-4, NAN) for age in range(4, 80, 10)
    ]
    problem = one_place(rows, bounds={rate: [(0, 125, 0, 0)] for rate in ("remission", "excess mortality")})
    assert estimate(problem)[0] == pytest.approx(-np.expm1(-0.045), rel=0.05)


def test_a_single_observation_is_returned_with_a_wider_interval():
    value, lower, upper = estimate(one_place([("prevalence", 40, 50, 0.1, 0.01, NAN)]))
    assert value == pytest.approx(0.1, rel=0.01)
    assert 0.06 < lower < 0.083 and 0.12 < upper < 0.15


def test_zeros_count_as_much_as_other_small_counts():
    cases = np.random.default_rng(0).poisson(0.5, 200)
    problem = one_place([("prevalence", 40, 50, count / 1000, NAN, 1000) for count in cases])
    assert estimate(problem)[0] == pytest.approx(cases.mean() / 1000, rel=0.02)


def test_nothing_but_zeros_gives_under_one_case_in_them_all():
    value, lower, upper = estimate(one_place([("prevalence", 40, 50, 0.0, NAN, 1000)] * 3))
    # The exact upper bound is 3.69 cases.
    assert 0 < lower < value < 1 / 3000 and 2 / 3000 < upper < 0.02


def test_zeros_of_unknown_samples_alone_are_refused():
    with pytest.raises(ModelError, match="every prevalence is 0") as error:
        find_mode(one_place([("prevalence", 40, 50, 0.0, NAN, NAN)]))
    assert error.value.rows == [0]


def test_everyone_may_have_it():
    value, lower, upper = estimate(one_place([("prevalence", 40, 50, 1.0, NAN, 500)]))
    assert 0.9 < value <= upper <= 1 and lower < value


@pytest.mark.parametrize(("likelihood", "is_moved"), [("log-gaussian", True), ("log-laplace", False)])
def test_laplaces_tails_resist_a_wild_survey(likelihood, is_moved):
    rows = [
        ("prevalence", 40, 50, value, value / 20, NAN)
        for value in (0.01, 0.0102, 0.0098, 0.0101, 0.0099, 0.2)
    ]
    assert (estimate(one_place(rows, likelihood=likelihood))[0] > 0.012) == is_moved


def test_an_interval_keeps_within_the_bounds_that_are_set():
    problem = one_place([("remission", 0, 125, 0.5, 0.2, NAN), ("prevalence", 40, 50, 0.1, 0.01, NAN)])
    problem = replace(problem, settings=replace(problem.settings, bounds={"remission": [(0, 125, 0.1, 0.3)]}))
    value, lower, upper = estimate(problem, "remission")
    assert 0.1 <= lower < value < upper <= 0.3


def test_deaths_say_nothing_of_a_disease_that_kills_nobody():
    rows = [("cause-specific mortality", 40, 50, 0.0, NAN, 1000)]
    with pytest.raises(ModelError, match="prevalence does not follow"):
        find_mode(one_place(rows, bounds={"excess mortality": [(0, 125, 0, 0)]}))


@pytest.fixture(scope="module")
def world():
    return simulated_world(Design(countries=8, surveys=1, measures=("prevalence", "incidence")), seed=3)


def test_a_search_that_is_cut_short_is_an_error(world, monkeypatch):
    for name in ("_ROUGH_STEPS", "_LEARNING_STEPS", "_FINAL_STEPS"):
        monkeypatch.setattr(fitting, name, int(name == "_FINAL_STEPS"))
    with pytest.raises(ModelError, match="did not converge"):
        find_mode(world.problem)


def test_a_coefficient_keeps_the_sign_that_is_set(world):
    def income(sign):
        settings = replace(world.problem.settings, covariates=[("incidence", "income", sign)])
        problem = replace(world.problem, settings=settings)
        return next(
            row for row in Posterior(problem, find_mode(problem)).coefficients() if row["kind"] == "country"
        )

    free = income(-1)
    assert free["val"] < 0 and abs(free["val"] + 0.25) < 2.5 * free["se"]
    assert income(1)["val"] == pytest.approx(0, abs=1e-6)


def test_a_least_variation_widens_places_without_data_and_their_draws(world):
    problem = replace(world.problem, settings=replace(world.problem.settings, min_cv=0.8))
    posterior, place = Posterior(problem, find_mode(problem)), world.countries[0]
    estimates = posterior.estimate(*world.grid(place, ["incidence"], np.array([20, 25])))
    lower, upper = estimates.interval()
    assert (np.log(upper / lower) > 2 * 1.96 * np.sqrt(np.log(1 + 0.8**2))).all()
    errors = posterior.errors(Sampler(2000, 1), "simulated", [*map(str, range(len(problem.parent)))])
    spread = np.log(estimates.draws(errors(place))).std(axis=1)
    assert spread == pytest.approx(np.log(upper / lower) / 3.92, rel=0.05)
