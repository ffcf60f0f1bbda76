"""The disease model's cascade over a simulated world of 204 countries: its time, and its coverage."""

import time
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil
from threadpoolctl import threadpool_limits

import burdenhouse
from benchmarks.disease_coverage import hits
from benchmarks.disease_simulation import Design, World, simulated_world
from burdenhouse.methods.disease import Posterior, find_mode
from burdenhouse.methods.disease.measures import REPORTED
from burdenhouse.methods.draws import Sampler
from burdenhouse.project import read_seed


def run(scratch: Path) -> dict[str, Any]:
    """CPU seconds on one thread. The estimates are of five measures in three years, each with 500 draws."""
    world = simulated_world(Design(countries=204, surveys=3), seed=1000)
    problem = world.problem
    with threadpool_limits(1):
        started = time.process_time()
        mode = find_mode(problem)
        fitted = time.process_time()
        posterior = Posterior(problem, mode)
        errors = posterior.errors(Sampler(500, 1), "simulated", [*map(str, range(len(problem.parent)))])
        for place in world.countries:
            estimates = posterior.estimate(*world.grid(place, list(REPORTED)))
            estimates.interval()
            estimates.draws(errors(place))
        estimated = time.process_time()
        held = hits(world, mode)
    return {
        "countries": len(world.countries),
        "observations": len(problem.data.value),
        "steps": mode.steps,
        "is_converged": bool(mode.is_converged),
        "fit_cpu_seconds": round(fitted - started, 1),
        "estimates_cpu_seconds": round(estimated - fitted, 1),
        "coverage": {name: round(100 * float(np.mean(each)), 1) for name, each in held.items()},
        "whole_build_cpu_seconds": _build(world, scratch / "disease"),
    }


def _build(world: World, folder: Path) -> float:
    """The same observations as a study of the real countries, with dbt and the checks, on all its threads."""
    data, cells = world.problem.data, world.problem.cells
    codes = [row["iso3"] for row in read_seed("locations") if row["iso3"]]
    names = np.array([""] * world.countries[0] + codes)
    observations = {
        "cause": "Gout",
        "location": names[cells.place[data.cell]],
        "year": cells.year[data.cell],
        "sex": np.array(["Male", "Female", "Both"])[data.sex],
        "age": [f"{start}-{end - 1}" for start, end in zip(data.age_start, data.age_end, strict=True)],
        "measure": data.measure,
        "val": data.value,
        "sample_size": data.size,
        "source": data.survey,
    }
    incomes = {
        "covariate": "income",
        "location": names[world.countries],
        "val": world.income[world.countries, 1],
    }
    (folder / "inputs").mkdir(parents=True)
    for table, columns in (("disease_observations", observations), ("covariates", incomes)):
        pd.DataFrame(columns).to_csv(folder / "inputs" / f"{table}.csv", index=False)
    (folder / "study.yml").write_text(
        "sources: {simulation: {citation: Simulated, simulated: true}}\n"
        "disease_models: [{minimum_age: 0, remission: 0, covariates: [income], places: all}]"
    )
    before = sum(psutil.Process().cpu_times()[:4])
    burdenhouse.build(folder)
    return round(sum(psutil.Process().cpu_times()[:4]) - before, 1)
