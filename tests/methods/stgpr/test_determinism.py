"""Results depend on the data, the seed and the names, and on nothing else."""

import json
import pickle
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.stgpr_simulation import Design, simulated_world
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr import Settings, Tuning, fit, tune
from methods.stgpr.small_worlds import SAMPLER

WORLD = simulated_world(Design(countries=4, provinces=3, ages=2, years=8, surveys=3), seed=2)
PLACES = [name for name in WORLD.grid.places if name.startswith(("Country", "Province"))]


@pytest.fixture(scope="module", params=[{"stage_one": "ensemble"}, {"uncertainty": "published"}])
def case(request):
    inputs = WORLD.grid, WORLD.data, WORLD.covariates, Settings("logit", folds=3, **request.param)
    tuning = tune(*inputs)
    return inputs, tuning, fit(*inputs, tuning)


def test_row_order_and_survey_numbers_change_nothing(case):
    (grid, data, *rest), tuning, model = case
    order = np.random.default_rng(0).permutation(len(data))
    shuffled = replace(data, survey=1000 - 7 * data.survey).take(order)
    again = tune(grid, shuffled, *rest)
    refitted = fit(grid, shuffled, *rest, again)
    np.testing.assert_array_equal(again.validation.upper, tuning.validation.upper[order])
    np.testing.assert_array_equal(refitted.non_sampling_variance, model.non_sampling_variance[order])
    np.testing.assert_array_equal(refitted.draws(PLACES, SAMPLER, "x"), model.draws(PLACES, SAMPLER, "x"))


def test_the_order_of_places_changes_nothing_but_rounding(case):
    (grid, data, covariates, settings), tuning, model = case
    last = len(grid.places) - 1
    parent = np.where(grid.parent < 0, -1, last - grid.parent)[::-1]
    turned = replace(grid, places=grid.places[::-1], parent=parent, is_national=grid.is_national[::-1])
    covariates = {name: values[::-1] for name, values in covariates.items()}
    refitted = fit(turned, replace(data, place=last - data.place), covariates, settings, tuning)
    np.testing.assert_allclose(
        refitted.draws(PLACES, SAMPLER, "x"), model.draws(PLACES, SAMPLER, "x"), rtol=1e-4
    )


def test_a_tuning_survives_json_and_a_fit_survives_pickling(case):
    inputs, tuning, model = case
    restored = Tuning.from_json(json.loads(json.dumps(tuning.to_json(), allow_nan=False)))
    np.testing.assert_array_equal(restored.validation.lower, tuning.validation.lower)
    refitted = pickle.loads(pickle.dumps(fit(*inputs, restored)))
    np.testing.assert_array_equal(refitted.draws(PLACES, SAMPLER, "x"), model.draws(PLACES, SAMPLER, "x"))


def test_draws_depend_on_the_seed_and_name_but_not_on_the_other_places(case):
    *_, model = case
    together = model.draws(PLACES, SAMPLER, "x")
    assert together.shape == (7, 2, 2, 8, 400) and together.dtype == np.float32
    for place, draws in zip(PLACES, together, strict=True):
        np.testing.assert_array_equal(model.draws([place], SAMPLER, "x")[0], draws)
    for other in (model.draws(PLACES, SAMPLER, "y"), model.draws(PLACES, Sampler(400, 2), "x")):
        assert abs(np.corrcoef(other[0, 0, 0, 0], together[0, 0, 0, 0])[0, 1]) < 0.2


def test_without_draws_the_one_column_is_the_estimate(case):
    *_, model = case
    np.testing.assert_array_equal(model.draws(PLACES, Sampler(0, 1), "x")[..., 0], model.estimate[-7:])


def test_a_held_out_prediction_does_not_see_its_survey():
    """With the hyperparameters fixed, a survey's values must not move the predictions made for it."""
    fixed = {"zeta": 0.1, "time_decay": 0.2, "age_decay": 1, "length_scale": 10}
    settings, data = Settings("plain", uncertainty="published", **fixed), WORLD.data
    rows = data.survey == data.survey[0]
    before, after = (
        tune(WORLD.grid, replace(data, value=data.value + shift * rows), {}, settings).validation
        for shift in (0, 0.02)
    )
    # Stage 1's variance components are not refitted in a fold, so a trace remains.
    assert np.abs(after.prediction - before.prediction)[rows].max() < 0.001
    assert np.abs(after.prediction - before.prediction)[~rows].max() > 0.005
    assert before.n == len(data)
    assert before.rmse == pytest.approx(np.sqrt(np.mean((before.prediction - data.value) ** 2)))
