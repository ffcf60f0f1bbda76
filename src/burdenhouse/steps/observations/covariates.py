"""Covariates in every modelled cell."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.steps.arrays import Relation, numbers, tables_by
from burdenhouse.steps.observations.grids import ModelGrid, grids_of

_SCHEMA = pa.schema(
    {
        "covariate": pa.string(),
        "sign": pa.int32(),
        "is_listed": pa.bool_(),
        "shape": pa.list_(pa.int32()),
        "grid": pa.list_(pa.float64()),
        "places_without": pa.list_(pa.string()),
        "places_with_gaps": pa.list_(pa.string()),
    }
)


def fill_covariates(covariates: Relation, grids: Relation, key: str = "risk_id") -> pa.Table:
    """A row for each `key` and covariate. Its `grid` is null if most of the countries have no value."""
    grid_of = grids_of(grids, key)
    rows = [
        {**table.slice(0, 1).to_pylist()[0], **_filled(table, grid_of[model])}
        for model, own in tables_by(covariates, key).items()
        if model in grid_of
        for table in tables_by(own.filter(own["val"].is_valid()), "covariate", "year", "val").values()
    ]
    return pa.Table.from_pylist(rows, _SCHEMA.insert(0, pa.field(key, pa.int32())))


def _filled(rows: pa.Table, grid: ModelGrid) -> dict[str, Any]:
    tree = grid.grid
    starts, ends, years, values = numbers(rows, "age_start", "age_end", "year", "val")
    sexes, places = np.array(rows["sex"].to_pylist()), grid.place(rows["location_id"].to_numpy())
    by_sex, by_age = (sexes != "Both").any(), len({*zip(starts, ends, strict=True)}) > 1
    wanted_sexes, midpoints = tree.sexes if by_sex else ["Both"], tree.age_midpoints[: None if by_age else 1]
    filled = np.full((len(tree.places), len(wanted_sexes), len(midpoints), len(tree.years)), np.nan)
    has_gaps = np.zeros(len(tree.places), dtype=bool)
    for place in np.unique(places):
        own = np.flatnonzero(places == place)
        for sex, age in np.ndindex(filled.shape[1:3]):
            # The nearest band, then that sex before both, then the narrowest.
            distance = np.maximum(np.maximum(starts[own] - midpoints[age], midpoints[age] - ends[own]), 0)
            sex_rank = np.where(sexes[own] == wanted_sexes[sex], 0, np.where(sexes[own] == "Both", 1, 2))
            ranks = np.array([sex_rank == 2, distance, sex_rank, ends[own] - starts[own], starts[own]])
            best = own[(ranks == ranks[:, np.lexsort(ranks[::-1])[:1]]).all(axis=0)]
            filled[place, sex, age], is_whole = _over_years(years[best], values[best], tree.years)
            has_gaps[place] |= not is_whole

    is_given = np.isin(np.arange(len(tree.places)), places)
    without = tree.is_estimated & ~is_given[tree.country] & ~is_given
    countries_given = np.unique(tree.country[is_given])
    _borrow(filled, is_given, grid)
    names = np.array(tree.places)
    return {
        "shape": list(filled.shape),
        "grid": filled.ravel() if 2 * len(countries_given) >= tree.is_national.sum() else None,
        "places_without": names[without & ~np.isin(np.arange(len(names)), countries_given)].tolist(),
        "places_with_gaps": names[has_gaps].tolist(),
    }


def _over_years(years: NDArray[Any], values: NDArray[Any], wanted: NDArray[Any]) -> tuple[NDArray[Any], bool]:
    """Straight between years and flat past them, unless a row is for all; and whether it had no gap."""
    is_dated = ~np.isnan(years)
    if not is_dated.any():
        return np.full(len(wanted), values[0]), True
    line, is_given = np.interp(wanted, years[is_dated], values[is_dated]), np.isin(wanted, years)
    return (
        (line, bool(is_given.all()))
        if is_dated.all()
        else (np.where(is_given, line, values[~is_dated][0]), True)
    )


def _borrow(filled: NDArray[Any], is_given: NDArray[np.bool_], grid: ModelGrid) -> None:
    """A place without values takes the mean of the places under it, or else those of the place above."""
    parent, known = grid.grid.parent, is_given.copy()
    downwards = np.argsort(grid.grid.depth, kind="stable")
    for place in downwards[::-1]:
        if not known[place] and (children := known & (parent == place)).any():
            filled[place], known[place] = filled[children].mean(axis=0), True
    for place in downwards[~known[downwards]]:
        filled[place] = filled[parent[place]]
