"""Draws of one risk's exposure in one place and year."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmarks.baseline.densities import exposure_grid
from benchmarks.baseline.sampling import estimates, scores
from benchmarks.baseline.strata import Floats, Strata
from burdenhouse.methods.draws import Sampler, interval_draws, share_draws

_UNEXPOSED = " none"


@dataclass(frozen=True)
class Exposure:
    """Groups of people: the level and the share of each, as arrays that broadcast to (group, draw)."""

    levels: Floats
    shares: Floats
    categories: tuple[str, ...] = ()


def with_unexposed(rows: pd.DataFrame) -> pd.DataFrame:
    """Add the people in no listed category, at level 0."""
    keys = ["risk", "location", "year", "sex", "age"]
    listed = rows.groupby(keys, dropna=False, as_index=False)["val"].sum()
    unexposed = listed.assign(category=_UNEXPOSED, level=0.0, val=(1 - listed["val"]).clip(lower=0))
    return pd.concat([rows, unexposed], ignore_index=True)


def draw_exposure(
    rows: pd.DataFrame, strata: Strata, sampler: Sampler, weights: Mapping[str, float], grid_points: int
) -> dict[tuple[int, int], Exposure]:
    """Exposure by (sex, age)."""
    names = "exposure|" + rows["risk"] + "|" + rows["location"] + "|" + rows["category"]
    category, level, sd = (rows[column].to_numpy() for column in ("category", "level", "sd"))
    if category[0]:
        population = rows.groupby(["year", "sex", "age"], dropna=False).ngroup().to_numpy()
        draws = share_draws(*estimates(rows), scores(sampler, names), population)
    else:
        draws = interval_draws(*estimates(rows), scores(sampler, names))

    by_first_row: dict[int, Exposure] = {}
    by_stratum = {}
    for stratum, positions in strata.cover(rows).items():
        first = positions[0]
        if first not in by_first_row:
            if category[first]:
                exposure = Exposure(level[positions, None], draws[positions], tuple(category[positions]))
            elif sd[first] > 0:
                exposure = Exposure(*exposure_grid(draws[first], sd[first], weights, grid_points))
            else:
                exposure = Exposure(draws[positions], np.ones((1, 1)))
            by_first_row[first] = exposure
        by_stratum[stratum] = by_first_row[first]
    return by_stratum
