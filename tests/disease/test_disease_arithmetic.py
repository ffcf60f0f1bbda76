"""The disease model's equations, derivatives and linear algebra, each against a separate calculation."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from benchmarks.disease_simulation import Design, simulated_world
from burdenhouse.methods.disease import Settings, age_steps
from burdenhouse.methods.disease.cascade import Cascade
from burdenhouse.methods.disease.compartments import Course
from burdenhouse.methods.disease.likelihood import Likelihood
from burdenhouse.methods.disease.measures import RATIOS, State, determined
from burdenhouse.methods.disease.prediction import Model
from disease.closed_forms import mean_prevalence

EDGES = age_steps(Settings((2000, 2000)))


def course(*rates, at_birth=0.0):
    by_step = (np.broadcast_to(rate, len(EDGES) - 1)[:, None] for rate in rates)
    return Course(EDGES, *by_step, np.array([at_birth])).mean[:, 0]


@pytest.mark.parametrize(
    "rates",
    [
        (0.01, 0.02, 0.03, 0),
        (0.02, 0, 0.02, 0),
        (1e-7, 0, 0, 0),
        (0.001, 0, 0.5, 0),
        (0, 0, 0.05, 0.01),
        (0.3, 0.1, 0, 0.9),
    ],
)
def test_constant_rates_give_the_closed_form(rates):
    expected = [mean_prevalence(*EDGES[step : step + 2], *rates) for step in (0, 1, 9, 30)]
    assert course(*rates[:3], at_birth=rates[3])[[0, 1, 9, 30]] == pytest.approx(expected, rel=1e-7)


def test_a_short_illness_is_at_its_equilibrium():
    assert course(2, 73, 0)[1:] == pytest.approx(2 / 75, rel=1e-9)


def test_the_steps_follow_rates_that_change_with_age():
    def rates(age):
        return 1e-4 * np.exp(0.06 * age), 0.02 + 0 * age, 0.005 * np.exp(0.04 * age)

    def change(age, people):
        (incidence, remission, excess), (free, ill, _) = rates(age), people
        flow = incidence * free - remission * ill
        return -flow - 0.01 * free, flow - (0.01 + excess) * ill, ill / (free + ill)

    edges = EDGES[EDGES <= 100]
    area = solve_ivp(change, (0, 100), [1, 0, 0], t_eval=edges, rtol=1e-10, atol=1e-14).y[2]
    found = course(*rates((EDGES[:-1] + EDGES[1:]) / 2))[: len(edges) - 1]
    adults = edges[:-1] >= 15
    assert found[adults] == pytest.approx((np.diff(area) / np.diff(edges))[adults], rel=0.005)


def test_each_measure_is_as_defined():
    # Of 1,000 people, 200 have it. 10 of those die of it in a year, and 20 of all the people of other causes.
    state = State(*np.array([0.01, 0.1, 0.05, 0.2, 0.03]))
    assert {name: np.divide(*ratio(state)) for name, ratio in RATIOS.items()} == pytest.approx(
        {
            "prevalence": 0.2,
            "incidence": 8 / 1000,
            "susceptible incidence": 8 / 800,
            "remission": 0.1,
            "excess mortality": 10 / 200,
            "cause-specific mortality": 10 / 1000,
            "with-condition mortality": 14 / 200,
            "relative risk": (14 / 200) / (16 / 800),
            "standardized mortality ratio": 14 / 6,
        }
    )


@pytest.mark.parametrize(
    ("known", "count"),
    [
        (["prevalence"], 1),
        (["prevalence", "incidence"], 2),
        (["cause-specific mortality", "relative risk"], 3),
        (["incidence", "cause-specific mortality"], 2),
        (["incidence", "remission", "cause-specific mortality"], 5),
        (["prevalence", "remission", "with-condition mortality"], 5),
    ],
)
def test_only_what_follows_is_determined(known, count):
    assert len(determined(known)) == count


@pytest.fixture(scope="module")
def problem():
    measures = ("prevalence", "incidence", "remission", "excess mortality", "standardized mortality ratio")
    bounds = {"birth prevalence": [(0, 125, 0, 0.01)], "remission": [(0, 40, 0.05, 0.3)]}
    design = Design(
        countries=2, without_data=0, measures=measures, remission=0.1, settings={"bounds": bounds}
    )
    return simulated_world(design, seed=0).problem


@pytest.mark.parametrize("scale", [None, "log", "logit", "plain"])
def test_the_jacobian_is_the_derivative(problem, scale):
    random = np.random.default_rng(0)
    data = replace(problem.data, departures=random.integers(2, size=(len(problem.data.value), 1)))
    data = replace(data, measure=np.full(len(data.value), "exposure")) if scale else data
    settings = replace(problem.settings, scale=scale, study_covariates=["claims"])
    model = Model(replace(problem, settings=settings, data=data))
    at, direction = random.normal(0, 0.1, (2, len(model.effects.sd)))
    at = np.tile(at, (len(problem.parent), 1))
    values, jacobian = model.observed(at)
    above, below = (model.observed(at + step * direction)[0] for step in (1e-5, -1e-5))
    assert jacobian @ direction / values == pytest.approx((above - below) / 2e-5 / values, abs=1e-6)


def test_the_likelihood_is_the_published_offset_log_gaussian(problem):
    data = replace(problem.data.take([0]), value=[0.1], se=[0.02], size=[np.nan])
    likelihood = Likelihood(replace(problem, data=data, settings=replace(problem.settings, offset=0.01)))
    weighing = likelihood.weighing(np.array([0.14]), np.zeros(1), np.zeros(1))
    residual = weighing.whitened(weighing.residuals(np.array([0.14]))[0])
    assert residual == pytest.approx(np.log(0.11 / 0.15) / np.log(0.13 / 0.11))


def test_the_cascade_equals_one_regression_on_the_whole_tree():
    random = np.random.default_rng(1)
    parent, place = np.array([-1, 0, 0, 1, 1, 3]), np.repeat([0, 1, 4, 5], 3)
    lineages = [[], [1], [2], [1, 3], [1, 4], [1, 3, 5]]
    design, response = random.normal(size=(12, 5)), random.normal(size=12)
    shared_sd, own_sd = random.uniform(0.5, 2, 3), random.uniform(0.5, 2, (6, 2))

    def widened(places, rows):
        own = [
            np.outer(np.isin(range(6), lineages[each]), row[3:]).ravel()
            for each, row in zip(places, rows, strict=True)
        ]
        return np.hstack([rows[:, :3], own])

    whole = widened(place, design)
    covariance = np.linalg.inv(whole.T @ whole + np.diag(np.append(shared_sd, own_sd) ** -2.0))
    cascade = Cascade(parent, place, design, response, shared_sd, own_sd)
    assert np.append(cascade.shared, cascade.own) == pytest.approx(covariance @ whole.T @ response)
    assert cascade.own_variance[1:].ravel() == pytest.approx(np.diag(covariance)[5:])

    asked = random.normal(size=(6, 5))
    expected = widened(range(6), asked) @ covariance @ widened(range(6), asked).T
    assert cascade.variances(np.arange(6), asked) == pytest.approx(np.diag(expected))
    # With a unit vector for each score, the draws' products are their covariance exactly.
    errors = cascade.errors(lambda each, count: np.eye(15)[0 if each is None else 3 + 2 * each :][:count])
    draws = np.array([asked[each] @ errors(each) for each in range(6)])
    assert draws @ draws.T == pytest.approx(expected)
