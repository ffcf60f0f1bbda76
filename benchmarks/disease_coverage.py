"""How often the disease model's 95% intervals hold the truth of simulated worlds.

Usage: python -m benchmarks.disease_coverage [WORLDS] [FIRST_SEED]
"""

import json
import sys
from collections import defaultdict

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.disease_simulation import Design, World, simulated_world
from burdenhouse.methods.disease import Mode, Posterior, find_mode
from burdenhouse.methods.disease.curves import reported_measures

_CHRONIC = {"bounds": {"remission": [(0, 125, 0, 0)]}}
DESIGNS = {
    "chronic": Design(),
    "rare, many zeros": Design(incidence=1e-4, size=1000),
    "prevalence alone": Design(measures=("prevalence",), remission=0.05, settings={}),
    "no prevalence": Design(measures=("incidence", "cause-specific mortality")),
    "remitting, with SMRs": Design(
        measures=("prevalence", "remission", "standardized mortality ratio"), remission=0.2, settings={}
    ),
    "acute": Design(
        measures=("prevalence", "cause-specific mortality"),
        incidence=2,
        remission=73,
        settings={"bounds": {"remission": [(0, 125, 73, 73)]}},
    ),
    "one country": Design(countries=1, without_data=0),
    "gaussian": Design(settings=_CHRONIC | {"likelihood": "gaussian"}),
    "wild surveys, log-laplace": Design(wild=0.05, settings=_CHRONIC | {"likelihood": "log-laplace"}),
}


def hits(world: World, mode: Mode) -> dict[str, list[bool]]:
    """Whether each interval holds the truth, in every country, year, sex and band, fixed rates aside."""
    posterior, found = Posterior(world.problem, mode), defaultdict(list)
    measures = [
        name for name in reported_measures(world.problem) if name not in world.problem.settings.bounds
    ]
    for place in world.countries:
        cells, rows = world.grid(place, measures)
        (lower, upper), truth = posterior.estimate(cells, rows).interval(), world.truth(cells, rows)
        held = (lower <= truth) & (truth <= upper)
        found["all"].extend(held)
        found["with data" if place in world.problem.cells.place else "without data"].extend(held)
        for measure in measures:
            found[measure].extend(held[rows.measure == measure])
    return found


def coverage(design: Design, seeds: range) -> dict[str, float]:
    found, modes = defaultdict(list), []
    for seed in seeds:
        world = simulated_world(design, seed)
        modes.append(find_mode(world.problem))
        for name, held in hits(world, modes[-1]).items():
            found[name].extend(held)
    return {name: round(100 * float(np.mean(held)), 1) for name, held in found.items()} | {
        "worlds": len(modes),
        "converged": sum(bool(mode.is_converged) for mode in modes),
        "most_steps": max(mode.steps for mode in modes),
    }


def main(worlds: int = 10, first_seed: int = 1000) -> None:
    """A world of one country says little, so it is run more often."""
    for name, design in DESIGNS.items():
        seeds = range(first_seed, first_seed + worlds * (4 if design.countries == 1 else 1))
        print(name, json.dumps(coverage(design, seeds)), flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main(*map(int, sys.argv[1:]))
