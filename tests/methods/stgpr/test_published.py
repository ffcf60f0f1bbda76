"""Stage 2, the amplitude, the non-sampling variance and the process, as GBD computes them."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.special import expit, logit

from benchmarks import stgpr_loop
from benchmarks.stgpr_simulation import Design, simulated_world
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr.kernels import matern
from burdenhouse.methods.stgpr.published import amplitude, non_sampling_variance
from burdenhouse.methods.stgpr.stage_two import Smoothing, smoothed_residuals
from methods.stgpr.small_worlds import data_of, fitted_world, grid_of
from support import SHARED

PEER = SHARED / "peer_results" / "stgpr_stage2_synthetic"


@pytest.mark.skipif(not PEER.is_dir(), reason="the peer's saved run is not here")
def test_stage_two_agrees_with_the_peer():
    cells, places = pd.read_csv(PEER / "cells.csv"), pd.read_csv(PEER / "locations.csv").astype(str)
    settings = json.loads((PEER / "settings.json").read_text())
    parents = dict.fromkeys(places.level_1, "Global")
    for level in (2, 3):
        parents |= dict(zip(places[f"level_{level}"], places[f"level_{level - 1}"], strict=True))
    midpoints, age = np.unique(cells.age_midpoint, return_inverse=True)
    year = (cells.year_id - cells.year_id.min()).to_numpy()
    grid = grid_of(parents, places.level_3, years=year.max() + 1, ages=len(midpoints))
    grid = replace(grid, age_midpoints=midpoints)
    place = [grid.places.index(str(number)) for number in cells.location_id]
    rows, seen = (
        data_of(cells.data - cells.stage1, place=place, age=age, year=year),
        cells.data.notna().to_numpy(),
    )
    smoothing = Smoothing(settings["zeta"], settings["lambda"], settings["omega"])
    shift = smoothed_residuals(grid, rows.take(seen), rows.value[seen], smoothing)
    np.testing.assert_allclose(cells.stage1 + shift[rows.cells], cells.stage2, rtol=0, atol=1e-12)


def test_stage_two_by_hand_with_subnational_places():
    parents = {"R": "Global", "A": "R", "B": "R", "A1": "A", "A2": "A", "A1x": "A1", "B1": "B", "C": "Global"}
    grid = grid_of(parents, "ABC", years=1)
    residuals = {"A": 1, "B": 2, "A1": 4, "A2": 8, "A1x": 16, "B1": 32, "C": 64}
    data = data_of(list(residuals.values()), place=[grid.places.index(name) for name in residuals])
    shift = smoothed_residuals(grid, data, data.value, Smoothing(0.1, 0, 0))
    weights = {
        "A": {"A": 1, "B": 0.1, "C": 0.01},
        "C": {"C": 1, "A": 0.1, "B": 0.1},
        "A1": {"A1": 1, "A": 0.1, "A2": 0.1, "B": 0.01, "C": 0.001},
        "A1x": {"A1x": 1, "A1": 0.1, "A": 0.01, "A2": 0.01, "B": 0.001, "C": 0.0001},
    }
    for name, heard in weights.items():
        expected = np.average([residuals[source] for source in heard], weights=list(heard.values()))
        assert shift[grid.places.index(name)].item() == pytest.approx(expected)


def test_matern_by_a_table_of_bessel_functions():
    # K2(1) = 1.6248389 and K2(2) = 0.2537598, and the correlation is x^2 K2(x) / 2.
    np.testing.assert_allclose(
        matern(np.array([0.0, 1, -2]), np.sqrt(8)), [1, 0.8124194, 0.5075195], rtol=1e-6
    )


def test_the_amplitude_is_from_data_rich_countries():
    grid = grid_of(countries="ABCDE", years=5)
    # Years with data: 5, 3, 1, 0, 0. The 80th percentile is 3.4, cut to 3, which takes in A and B.
    data = data_of(1.0, place=[1, 1, 1, 1, 1, 2, 2, 2, 3], year=[0, 1, 2, 3, 4, 0, 1, 2, 0])
    shift = (np.array([0, 1, 2, 50, 50, 50])[:, None] * np.array([0.0, 1, 2, 4, 9])).reshape(grid.shape)
    assert amplitude(grid, data, shift) == pytest.approx([1.4826 * (2 + 4) / 2])


def test_non_sampling_variance_is_from_the_finest_level_with_ten_rows():
    random = np.random.default_rng(0)
    grid = grid_of({"R": "Global", "A": "R", "B": "R", "C": "Global"}, "ABC")
    data = data_of(random.normal(size=21), random.uniform(1, 4, 21), place=np.repeat([2, 3, 4], [10, 9, 2]))
    found = non_sampling_variance(grid, data, data.value)[:, 0]
    for place, rows in ((2, 10), (3, 19), (4, 21)):
        spread = np.cov(data.value[:rows], aweights=1 / data.variance[:rows], ddof=0)
        assert found[place] == pytest.approx(spread * rows / (rows - 1))


def test_the_process_agrees_with_the_textbook_formula():
    world = simulated_world(Design(countries=4, ages=2, years=12, sample_size=2000), seed=1)
    fixed = {"zeta": 0.05, "time_decay": 0.3, "age_decay": 1.0, "length_scale": 10.0}
    model, data = fitted_world(world, uncertainty="published", **fixed), world.data
    offset = 0.001 * np.median(np.minimum(data.value, 1 - data.value))

    def inside(value):
        return (value + offset) / (1 + 2 * offset)

    place = data.place[0]
    rows = (data.place == place) & (data.sex == 1) & (data.age == 0)
    seen, value, prior_mean = (
        data.year[rows],
        inside(data.value[rows]),
        logit(inside(model.stage_two[place, 1, 0])),
    )
    noise = (data.variance + model.non_sampling_variance)[rows] / (
        value * (1 - value) * (1 + 2 * offset)
    ) ** 2
    kernel = model.amplitude["Male"] ** 2 * stgpr_loop.matern(np.arange(12) - np.arange(12)[:, None], 10)
    gain = kernel[:, seen] @ np.linalg.inv(kernel[np.ix_(seen, seen)] + np.diag(noise))
    mean = prior_mean + gain @ (logit(value) - prior_mean[seen])
    np.testing.assert_allclose(inside(model.estimate[place, 1, 0]), expit(mean), rtol=1e-9)
    draws = logit(inside(model.draws([place], Sampler(5000, 1), "test")[0, 1].astype(float)))
    np.testing.assert_allclose(np.cov(draws[0]), kernel - gain @ kernel[seen], atol=0.05 * kernel[0, 0])
    assert abs(np.corrcoef(draws[0, 0], draws[1, 0])[0, 1]) < 0.05
