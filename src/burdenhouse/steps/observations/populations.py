"""The people of any sex and age range, in any modelled place and year."""

from collections import defaultdict
from functools import cache

import numpy as np
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

from burdenhouse.methods.bands import BOTH, OLDEST, Band, Tiling, finest_cells
from burdenhouse.steps.arrays import Relation, numbers, table_of
from burdenhouse.steps.observations.grids import SEX_CODES, ModelGrid

_CELLS = pa.schema(
    {
        "location_id": pa.int32(),
        "year": pa.int32(),
        "sex": pa.string(),
        **dict.fromkeys(("age_start", "age_end", "val"), pa.float64()),
        "record_ids": pa.list_(pa.int64()),
    }
)
_SEX_SHARES = {"Male": (1.0, 0.0), "Female": (0.0, 1.0), BOTH: (0.5, 0.5)}


def tile_population(rows: Relation) -> pa.Table:
    supplied: dict[tuple[int, int], dict[Band, tuple[float, int | None]]] = defaultdict(dict)
    ordered = rows.select("location_id, year, sex, age_start, age_end, val, record_id").order("all")
    for location_id, year, sex, start, end, val, record_id in ordered.fetchall():
        supplied[location_id, year].setdefault(Band(sex, start, end), (val, record_id))
    cells = []
    for place_year, row_of in supplied.items():
        for cell in _tiling(tuple(row_of)).cells:
            val = row_of[cell.source][0] - sum(row_of[band][0] for band in cell.minus)
            record_ids = [row_of[band][1] for band in (cell.source, *cell.minus) if row_of[band][1]]
            cells.append(
                dict(zip(_CELLS.names, (*place_year, *cell.band, max(val, 0), record_ids), strict=True))
            )
    return pa.Table.from_pylist(cells, _CELLS)


@cache
def _tiling(bands: tuple[Band, ...]) -> Tiling:
    return finest_cells(bands, Band(BOTH, 0, OLDEST))


class Populations:
    """Within a cell, and where there is none, people are spread over the ages as in the standard population.

    A year takes the nearest that the place has. A place with none takes the nearest place's above it.
    """

    def __init__(self, cells: Relation, standard: Relation) -> None:
        table, standard = table_of(cells), table_of(standard).sort_by("age_start")
        starts, ends, counts = numbers(table, "age_start", "age_end", "val")
        standard_ends, standard_counts = numbers(standard, "age_end", "val")
        self._edges = np.unique(np.concatenate([[0], starts, ends, standard_ends]))
        below = np.interp(self._edges, [0, *standard_ends], [0, *np.cumsum(standard_counts)])

        keys, series = np.unique(
            table["location_id"].to_numpy() * np.int64(10000) + table["year"].to_numpy(), return_inverse=True
        )
        self._location_ids, self._years = np.divmod(keys, 10000)
        # How many times the standard each slice of age holds. The last series is the standard itself.
        times = np.full((len(keys) + 1, 2, len(self._edges) - 1), np.nan)
        times[-1] = 1
        cuts = zip(np.searchsorted(self._edges, starts), np.searchsorted(self._edges, ends), strict=True)
        for row, sex, (first, last), count in zip(
            series, table["sex"].to_pylist(), cuts, counts, strict=True
        ):
            for which in np.flatnonzero(_SEX_SHARES[sex]):
                times[row, which, first:last] = _SEX_SHARES[sex][which] * count / (below[last] - below[first])
        typical = np.nanmedian(times, axis=(1, 2), keepdims=True)
        people = np.where(np.isnan(times), typical, times) * np.diff(below)
        # Nobody at all would leave a survey's people nowhere to be.
        people = np.maximum(people, 1e-9 * np.diff(below))
        self._below = np.concatenate([np.zeros((len(times), 2, 1)), people.cumsum(axis=2)], axis=2)

    def series(self, grid: ModelGrid) -> NDArray[np.intp]:
        """[place, year]: whose people stand for each. -1 is the standard population."""
        chosen = np.full((len(grid.location_ids), len(grid.grid.years)), -1)
        for place in np.argsort(grid.grid.depth):
            own = np.flatnonzero(self._location_ids == grid.location_ids[place])
            if own.size:
                chosen[place] = own[np.abs(self._years[own, None] - grid.grid.years).argmin(axis=0)]
            elif grid.grid.parent[place] >= 0:
                chosen[place] = chosen[grid.grid.parent[place]]
        return chosen

    def count(
        self, series: ArrayLike, sex: ArrayLike, starts: ArrayLike, ends: ArrayLike
    ) -> NDArray[np.float64]:
        """`sex` is 0 for males, 1 for females and 2 for both. The arguments broadcast."""
        male, female = (
            self._up_to(series, each, ends) - self._up_to(series, each, starts) for each in (0, 1)
        )
        return np.where(np.equal(sex, 1), 0, male) + np.where(np.equal(sex, 0), 0, female)

    def on_grid(self, grid: ModelGrid) -> NDArray[np.float64]:
        """[place, sex, age, year]. Divisions without people of their own share their parent's equally."""
        series, tree = self.series(grid), grid.grid
        sexes = np.array([SEX_CODES[sex] for sex in tree.sexes])
        people = self.count(series[:, None, None], sexes[:, None, None], *grid.bands[:, :, None])
        for place in np.argsort(tree.depth):
            parent = tree.parent[place]
            if tree.is_estimated[parent] and parent >= 0 and (series[place] == series[parent]).all():
                people[place] = people[parent] / (tree.parent == parent).sum()
        return people

    def _up_to(self, series: ArrayLike, sex: int, ages: ArrayLike) -> NDArray[np.float64]:
        position = np.interp(ages, self._edges, np.arange(len(self._edges)))  # type: ignore[arg-type]
        edge = np.minimum(position.astype(np.intp), len(self._edges) - 2)
        before, after = (self._below[np.asarray(series), sex, edge + step] for step in (0, 1))
        return before + (position - edge) * (after - before)
