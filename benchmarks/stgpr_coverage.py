"""How often ST-GPR's 95% intervals hold the truth of simulated worlds.

Usage: python -m benchmarks.stgpr_coverage [WORLDS] [FIRST_SEED] [calibrated|published]
"""

import json
import sys
from collections import defaultdict
from dataclasses import replace

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.stgpr_simulation import Design, World, simulated_world
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.stgpr import Settings, fit, tune

DESIGNS = {
    "logit, dense": Design(surveys=10),
    "logit, sparse": Design(surveys=1.5, without_data=0.5),
    "log, dense": Design("log", surveys=10, typical=3),
    "log, sparse": Design("log", surveys=1.5, without_data=0.5, typical=3),
    "rare, many zeros": Design(typical=-4.5, sample_size=150),
    "no variances": Design(variances=False),
    "oldest ages unseen": Design(unseen_ages=2),
    "provinces": Design(countries=12, provinces=8),
    "six countries": Design(countries=6),
    "one country, 1 survey": Design(countries=1, surveys=1, years=12, unseen_years=4),
    "one country, 2 surveys, log": Design("log", countries=1, surveys=2, years=15, unseen_years=4, typical=3),
    "one country, 4 surveys": Design(countries=1, surveys=4, years=20, unseen_years=4),
    "one country, provinces": Design(countries=1, provinces=10, surveys=3, years=15, unseen_years=4),
}


def hits(world: World, settings: Settings, draws: int = 400) -> dict[str, np.ndarray]:
    """Whether each interval holds the truth, by kind of quantity. An all-age mean is of both sexes."""
    grid, inputs = world.grid, (world.grid, world.data, world.covariates, settings)
    model = fit(*inputs, tune(*inputs, world.population), world.population)
    places = np.flatnonzero(grid.is_estimated)
    curves = model.draws(places, Sampler(draws, seed=1), "simulated")
    truth, people = world.truth[places], world.population[places]
    observed = np.zeros(grid.shape, dtype=bool)
    observed[world.data.cells] = True
    observed = observed[places]
    has_data = observed.any(axis=(1, 2, 3))

    def holds(weights: np.ndarray, axes: tuple[int, ...]) -> np.ndarray:
        lower, upper = np.quantile((weights[..., None] * curves).sum(axis=axes), [0.025, 0.975], axis=-1)
        value = (weights * truth).sum(axis=axes)
        return (lower <= value) & (value <= upper)

    cells, all_ages = holds(np.ones_like(people), ()), holds(people, (1, 2))
    return {
        "observed cells": cells[observed],
        "other cells of places with data": cells[has_data][~observed[has_data]],
        "places without data": cells[~has_data].ravel(),
        "all ages, with data": all_ages[has_data].ravel(),
        "all ages, without": all_ages[~has_data].ravel(),
        "all countries": holds(people * grid.is_national[places, None, None, None], (0, 1, 2)),
    }


def coverage(design: Design, seeds: range, uncertainty: str = "calibrated") -> dict[str, float]:
    found: dict[str, list[bool]] = defaultdict(list)
    settings = Settings(design.scale, uncertainty=uncertainty)
    if uncertainty == "calibrated":
        # Its folds serve only the validation, which is not read here.
        settings = replace(settings, folds=2)
    for seed in seeds:
        for name, held in hits(simulated_world(design, seed), settings).items():
            found[name].extend(held)
    return {name: round(100 * float(np.mean(held)), 1) for name, held in found.items() if held}


def main(worlds: int = 20, first_seed: int = 1000, uncertainty: str = "calibrated") -> None:
    """A world of few countries says little, so it is run more often."""
    for name, design in DESIGNS.items():
        # The published amplitude of a lone survey is 0, which the fit refuses.
        if uncertainty == "published" and design.countries == 1:
            continue
        seeds = range(first_seed, first_seed + worlds * (1 if design.countries > 6 else 5))
        print(name, json.dumps(coverage(design, seeds, uncertainty)), flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main(*(int(word) if word.isdigit() else word for word in sys.argv[1:]))  # type: ignore[arg-type]
