"""Time ST-GPR on a simulated world of GBD's size, beside a plain loop over series, and check that they agree.

The loop takes a minute or two.
"""

import time
import tracemalloc
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.comparisons import checked_gaps
from benchmarks.stgpr_loop import every_series
from benchmarks.stgpr_simulation import Design, World, simulated_world
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr import Fit, Settings, Tuning, fit, tune
from burdenhouse.methods.stgpr.problem import prepare

DESIGN = Design(countries=204, years=32, ages=20, surveys=7.4, without_data=0.15)
SETTINGS, SAMPLER = Settings("logit"), Sampler(draws=500, seed=1)
ESTIMATE_TOLERANCE = 1e-8
# The SD of 500 draws has a sampling error of about 3%.
SD_TOLERANCE = 0.05


def run(scratch: Path) -> dict[str, Any]:
    """CPU seconds on one thread. The loop is given our tuning, so the ratio leaves tuning out of both."""
    world = simulated_world(DESIGN, seed=0)
    inputs = world.grid, world.data, world.covariates, SETTINGS
    with threadpool_limits(1):
        wall, started = time.perf_counter(), time.process_time()
        tuning = tune(*inputs)
        tuned = time.process_time()
        model = _fit_and_draw(world, tuning)
        drawn, wall = time.process_time(), time.perf_counter() - wall
        mean, sd = _loop(world, tuning)
        looped = time.process_time()

        tracemalloc.start()
        _fit_and_draw(world, tune(*inputs))
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()

        scale, countries = prepare(*inputs, None).scale, np.flatnonzero(world.grid.is_national).tolist()
        our_sd = [
            scale.forward(model.draws([place], SAMPLER, "simulated")[0]).std(axis=-1) for place in countries
        ]
    sd_ratio = np.array(our_sd, dtype=float) / sd[countries]
    gaps = checked_gaps(
        "the loop",
        largest_estimate_gap=(np.abs(model.estimate - scale.back(mean))[countries].max(), ESTIMATE_TOLERANCE),
        rms_relative_sd_gap=(np.sqrt(np.mean((sd_ratio - 1) ** 2)), SD_TOLERANCE),
    )
    return {
        "simulated_rows": len(world.data),
        "series": len(countries) * 2 * DESIGN.ages,
        "wall_seconds": wall,
        "tuning_cpu_seconds": tuned - started,
        "fit_and_draws_cpu_seconds": drawn - tuned,
        "loop_cpu_seconds": looped - drawn,
        "times_as_fast": (looped - drawn) / (drawn - tuned),
        "peak_allocated_gb": peak / 1e9,
        **gaps,
        "mean_sd_ratio": float(sd_ratio.mean()),
    }


def _fit_and_draw(world: World, tuning: Tuning) -> Fit:
    model = fit(world.grid, world.data, world.covariates, SETTINGS, tuning)
    for country in np.flatnonzero(world.grid.is_national).tolist():
        model.draws([country], SAMPLER, "simulated")
    return model


def _loop(world: World, tuning: Tuning) -> tuple[np.ndarray, np.ndarray]:
    """The exact mean and SD. Draws are made too, though independently for each series, which is less work."""
    problem = prepare(world.grid, world.data, world.covariates, SETTINGS, None)
    mean, sd = np.zeros((2, *world.grid.shape))
    random = np.random.default_rng(1)
    for series in every_series(problem, tuning):
        mean[series.index], sd[series.index] = series.mean, np.sqrt(np.diag(series.covariance))
        problem.scale.back(random.multivariate_normal(series.mean, series.covariance, SAMPLER.draws))
    return mean, sd
