"""Predict held-out years of the OECD's series of daily smokers, beside straight lines between the rest.

Usage: python -m benchmarks.stgpr_smoking OECD_CSV [SEEDS] [calibrated|published]. Tuning sees only the
training rows of each fold.
"""

import csv
import json
import sys
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from burdenhouse.methods.stgpr import Data, Grid, Settings, fit, tune

LOCATIONS = Path(__file__).parents[1] / "seeds" / "locations.csv"
FIRST_YEAR, FOLDS = 1990, 5


def read_smokers(path: Path) -> tuple[Grid, Data]:
    """Proportions, with no variances. Each row is its own survey."""
    with LOCATIONS.open(encoding="utf-8") as file:
        places = [row for row in csv.DictReader(file) if int(row["level"]) <= 3]
    with path.open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if int(row["TIME"]) >= FIRST_YEAR]
    codes = {row["LOCATION"] for row in rows}
    places = [place for place in places if place["level"] != "3" or place["iso3"] in codes]
    names, place_codes = [place["location"] for place in places], [place["iso3"] for place in places]
    year = np.array([int(row["TIME"]) - FIRST_YEAR for row in rows])
    grid = Grid(
        places=tuple(names),
        parent=np.array([names.index(place["parent"]) if place["parent"] else -1 for place in places]),
        is_national=np.array([place["level"] == "3" for place in places]),
        years=FIRST_YEAR + np.arange(year.max() + 1),
        age_midpoints=np.array([45.0]),
        age_labels=("15+",),
        sexes=("Both",),
    )
    place = np.array([place_codes.index(row["LOCATION"]) for row in rows])
    value = np.array([float(row["Value"]) / 100 for row in rows])
    return grid, Data(
        place, 0 * year, 0 * year, year, value, np.full(len(rows), np.nan), np.arange(len(rows))
    )


def straight_lines(training: Data, new: Data) -> np.ndarray:
    """Flat beyond a country's ends, and NaN for a country with nothing left."""
    result = np.full(len(new), np.nan)
    for place in np.unique(training.place):
        own = training.take(training.place == place)
        order = np.argsort(own.year)
        result[new.place == place] = np.interp(
            new.year[new.place == place], own.year[order], own.value[order]
        )
    return result


def held_out(grid: Grid, data: Data, settings: Settings, seed: int) -> dict[str, float]:
    """RMSEs in percentage points, over the rows that both methods can predict. Coverage is over all."""
    fold = np.random.default_rng(seed).permutation(len(data)) % FOLDS
    results, lines = np.empty((3, len(data))), np.empty(len(data))
    for number in range(FOLDS):
        training, new = data.take(fold != number), data.take(fold == number)
        model = fit(grid, training, {}, settings, tune(grid, training, {}, settings))
        results[:, fold == number], lines[fold == number] = model.predict(new), straight_lines(training, new)
    (prediction, lower, upper), both = results, ~np.isnan(lines)
    return {
        "rows": len(data),
        "compared": int(both.sum()),
        "rmse": 100 * float(np.sqrt(np.mean((prediction - data.value)[both] ** 2))),
        "straight_lines_rmse": 100 * float(np.sqrt(np.mean((lines - data.value)[both] ** 2))),
        "coverage": 100 * float(np.mean((lower <= data.value) & (data.value <= upper))),
    }


def main(path: str, seeds: str = "10", uncertainty: str = "calibrated") -> None:
    grid, data = read_smokers(Path(path))
    runs = [
        held_out(grid, data, Settings("logit", uncertainty=uncertainty), seed) for seed in range(int(seeds))
    ]
    for figures in [*runs, {name: float(np.mean([run[name] for run in runs])) for name in runs[0]}]:
        print(json.dumps({name: round(value, 3) for name, value in figures.items()}))


if __name__ == "__main__":
    with threadpool_limits(1):
        main(*sys.argv[1:])
