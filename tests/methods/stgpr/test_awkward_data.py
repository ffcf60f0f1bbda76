"""Too little data, or odd data, give a sound result or a clear error."""

import pickle
from dataclasses import replace

import numpy as np
import pytest

from burdenhouse.methods.stgpr import Settings, StGprError, fit, tune
from burdenhouse.methods.stgpr.scales import Scale
from methods.stgpr.small_worlds import SAMPLER, data_of, fitted, grid_of, interval

SCALES = ("log", "logit", "plain")


@pytest.mark.parametrize("scale", SCALES)
def test_the_offset_comes_off_again_and_the_slope_is_the_derivative(scale):
    value = np.array([0, 1e-4, 0.2, 0.7, 1])
    transform = Scale.of(scale, value, zeros_have_errors=False)
    np.testing.assert_allclose(transform.back(transform.forward(value)), value, atol=1e-12)
    rise = transform.forward(value + 1e-9) - transform.forward(value - 1e-9)
    np.testing.assert_allclose(transform.slope(value), rise / 2e-9, rtol=1e-5)


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("variance", [np.nan, 0, 0.02**2])
def test_one_observation(scale, variance):
    model = fitted(grid_of(countries="AB"), data_of(0.3, variance), scale=scale)
    np.testing.assert_allclose(model.estimate[1:], 0.3, rtol=0.01)
    width, elsewhere = (np.diff(interval(model, place), axis=0).ravel() for place in "AB")
    assert width[0] > 0.95 * 3.92 * np.sqrt(np.nan_to_num(variance)) + 0.001
    assert width[-1] > 1.5 * width[0]
    assert elsewhere[0] > 2 * width[0]


@pytest.mark.parametrize("uncertainty", ["calibrated", "published"])
@pytest.mark.parametrize(("scale", "value"), [*((s, v) for s in SCALES for v in (0.0, 0.4)), ("logit", 1.0)])
def test_all_values_equal(scale, value, uncertainty):
    data = data_of(value, place=[[1], [2]], year=[0, 4])
    if uncertainty == "published":
        with pytest.raises(StGprError, match="amplitude"):
            fitted(grid_of(countries="AB"), data, scale=scale, uncertainty=uncertainty)
    model = fitted(
        grid_of(countries="AB"), data, scale=scale, uncertainty=uncertainty, amplitude=0.1 * (value or 1e-9)
    )
    np.testing.assert_allclose(model.estimate[1:], value, atol=1e-9)
    lower, upper = interval(model, "A")
    assert (lower <= value + 1e-6).all() and (upper >= value - 1e-6).all() and (upper - lower < 0.3).all()


def test_nobody_exposed_in_a_sample_is_not_certainty():
    # Wilson's upper bound for 0 of 200 is 0.019, and a quarter of that is the SE.
    lower, upper = interval(fitted(grid_of(years=1), data_of(0.0, 0.0048**2), scale="logit"), "A")
    assert lower.item() < 0.001 and 0.005 < upper.item() < 0.05


@pytest.mark.parametrize("share", [0.003, 0.01])
@pytest.mark.parametrize(("scale", "common"), [("logit", False), ("logit", True), ("log", False)])
def test_small_counts_and_zeros_do_not_bias_a_rare_proportion(scale, common, share):
    random, grid = np.random.default_rng(0), grid_of(countries="ABCDEF", ages=8, years=6)
    rare = random.binomial(100, share, (6, 8, 6)) / 100
    place, age, year = np.indices(rare.shape)
    data = data_of(1 - rare if common else rare, rare * (1 - rare) / 100, place + 1, age=age, year=year)
    estimate = fitted(grid, data, scale=scale, folds=2).estimate[1:].mean()
    assert (rare == 0).mean() > 0.3
    assert (1 - estimate if common else estimate) == pytest.approx(rare.mean(), rel=0.1)


def test_a_mean_carried_by_extreme_draws_is_refused():
    model = fitted(grid_of(countries="AB", years=30), data_of([1e-9, 1e-9, 1e-9, 1], year=range(4)))
    with pytest.raises(StGprError, match="say so little about B"):
        model.draws(["B"], SAMPLER, "test")


@pytest.mark.parametrize("scale", ["log", "logit"])
@pytest.mark.parametrize("variance", [np.nan, 0.005**2])
def test_one_zero_does_not_drag_a_series_down(scale, variance):
    value = np.array([0.01, 0.02, 0.015, 0, 0.02, 0.01, 0.015, 0.01])
    model = fitted(grid_of(years=8), data_of(value, variance, year=range(8)), scale=scale)
    assert model.estimate[1].mean() == pytest.approx(value.mean(), rel=0.2)


def test_one_survey_is_reproduced_and_unseen_ages_stay_level_with_wider_intervals():
    value = np.array([[0.05, 0.1, 0.12, 0.08], [0.2, 0.35, 0.4, 0.3]])
    data = data_of(value, value * (1 - value) / 3000, sex=[[0], [1]], age=range(4))
    grid = grid_of(years=1, ages=9, sexes=("Female", "Male"))
    model = fitted(grid, data, scale="logit")
    np.testing.assert_allclose(model.estimate[1, :, :4, 0], value, rtol=0.02)
    np.testing.assert_allclose(model.estimate[1, :, 8, 0], value[:, 3], rtol=0.02)
    width = np.diff(interval(model, "A"), axis=0)[0, :, :, 0]
    assert (width[:, 8] > 3 * width[:, 3]).all()
    assert tune(grid, data, {}, Settings("logit")).validation is None


def test_data_for_provinces_alone_inform_the_country_and_a_silent_province():
    grid = grid_of({"A": "Global"} | dict.fromkeys("pqrs", "A"))
    model = fitted(grid, data_of([[10.0], [20], [40]], 0.01, [[2], [3], [4]], year=[0, 5]))
    np.testing.assert_allclose(model.estimate[1:, 0, 0, 0], [20, 10, 20, 40, 20], rtol=0.05)
    assert np.diff(interval(model, "s")[:, 0, 0, 0]) > 5 * np.diff(interval(model, "q")[:, 0, 0, 0])


def test_an_age_or_a_sex_that_one_country_alone_has_observed():
    grid = grid_of(countries="ABC", ages=2, sexes=("Female", "Male"))
    data = data_of([10, 11, 9, 30, 50, 70], 0.01, [1, 2, 3, 1, 1, 1], [0, 0, 0, 0, 1, 1], [0, 0, 0, 1, 0, 1])
    estimate = fitted(grid, data).estimate
    np.testing.assert_allclose(estimate[data.cells], data.value, rtol=0.05)
    np.testing.assert_allclose(estimate[2, :, :, 0], estimate[1, :, :, 0], rtol=0.25)


@pytest.mark.parametrize("stage_one", ["mixed", "ensemble"])
def test_collinear_and_constant_covariates_change_little(stage_one):
    random, grid = np.random.default_rng(0), grid_of(countries="ABCDEF")
    x = random.normal(size=grid.shape)
    rows = data_of(0.0, 0.01, np.arange(1, 6)[:, None], year=[0, 3, 6, 9])
    data = replace(rows, value=5 + x[rows.cells] + random.normal(0, 0.1, 20))
    alone = fitted(grid, data, {"x": x}, scale="plain", stage_one=stage_one)
    both = fitted(grid, data, {"x": x, "twice": 2 * x + 1, "flat": 7.0}, scale="plain", stage_one=stage_one)
    np.testing.assert_allclose(both.estimate, alone.estimate, atol=0.06)
    slopes = both.coefficients["Both"]
    assert slopes["flat"] == 0
    assert slopes["x"] + 2 * slopes["twice"] == pytest.approx(1, abs=0.1)


@pytest.mark.parametrize("scale", ["log", "plain"])
def test_the_unit_of_measurement_does_not_matter(scale):
    grid, data = (
        grid_of(countries="AB"),
        data_of([[3.0, 4, 6], [2, 2.5, 2]], 0.04, [[1], [2]], year=[0, 4, 9]),
    )
    small = fitted(grid, replace(data, value=data.value / 1e6, variance=data.variance / 1e12), scale=scale)
    np.testing.assert_allclose(
        1e6 * interval(small, "A"), interval(fitted(grid, data, scale=scale), "A"), rtol=5e-3
    )


@pytest.mark.parametrize(
    ("change", "scale", "words"),
    [
        ({"value": [1, -1, 1]}, "log", "negative value"),
        ({"value": [1, 25, 1]}, "logit", "percentages"),
        ({"value": [1, np.nan, 1]}, "plain", "value is blank"),
        ({"variance": [1, np.nan, 1]}, "log", "other rows have one"),
        ({"variance": [1, -1, 1]}, "log", "variance is negative"),
        ({"place": [1, 0, 1]}, "log", "group of countries"),
        ({"year": [0, -1, 0]}, "log", "year is not among"),
        ({"age": [0, 1, 0]}, "log", "age is not among"),
    ],
)
def test_bad_rows_are_named(change, scale, words):
    with pytest.raises(StGprError, match=words) as caught:
        fitted(grid_of(), data_of(**{"value": 1.0} | change), scale=scale)
    assert pickle.loads(pickle.dumps(caught.value)).rows == (1,)


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: fitted(grid_of(), data_of([])), "no observations"),
        (lambda: fitted(grid_of(sexes=("Female", "Male")), data_of(1.0)), "for the sex Male"),
        (lambda: fitted(grid_of(), data_of(1.0), {"x": np.nan}), "x is blank or infinite for A"),
        (lambda: fitted(grid_of(), data_of(1.0), {"x": np.ones(5)}), "has the shape"),
        (
            lambda: fitted(grid_of(), data_of(1.0), stage_one="ensemble", covariate_signs={"x": 1}),
            "not a covariate",
        ),
        (lambda: fitted(grid_of(), data_of(1.0)).draws(["Global"], SAMPLER, "x"), "group of countries"),
        (lambda: fitted(grid_of(), data_of(1.0)).draws(["B"], SAMPLER, "x"), "not in the grid"),
        (lambda: Settings(scale="percent"), "log, logit, plain"),
        (lambda: Settings(zeta=0), "`zeta` is 0"),
        (lambda: Settings(amplitude=float("nan")), "`amplitude` is nan"),
        (lambda: Settings(folds=1), "at least 2"),
        (lambda: Settings(covariate_signs={"x": 1}), "Only the ensemble"),
        (lambda: Settings(stage_one="ensemble", covariate_signs={"x": 2}), "sign of x"),
        (lambda: grid_of({"A": "Global", "B": "A"}, "AB"), "B is national but lies within"),
        (lambda: grid_of({"A": "B", "B": "A"}), "circle"),
        (lambda: replace(grid_of(), years=[2000, 2005]), "consecutive"),
    ],
)
def test_bad_inputs_are_explained(attempt, words):
    with pytest.raises(StGprError, match=words):
        attempt()


@pytest.mark.parametrize(
    "change", [{"uncertainty": "published"}, {"zeta": 0.5}, {"amplitude": 0.5}, {"scale": "plain"}]
)
def test_a_tuning_for_other_settings_is_refused(change):
    inputs = grid_of(), data_of(1.0), {}
    with pytest.raises(StGprError, match="Tune again"):
        fit(*inputs, Settings(**change), tune(*inputs, Settings()))
