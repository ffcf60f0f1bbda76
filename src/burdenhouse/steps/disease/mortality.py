"""All-cause mortality in any place, year, sex and step of age."""

from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.bands import BOTH, SEXES
from burdenhouse.steps.arrays import numbers
from burdenhouse.steps.observations.grids import ModelGrid


class Mortality:
    """From the nearest place at or above it that has rows, in its nearest year, by the narrowest row.

    `rows_of` is by location id.
    """

    def __init__(self, rows_of: dict[int, pa.Table], grid: ModelGrid, edges: Array) -> None:
        self._rows_of, self._grid, self._middles = rows_of, grid, (edges[:-1] + edges[1:]) / 2

    def __call__(self, place: int, year: int) -> Array:
        """[step, sex], with NaN where no row holds."""
        return self._column("val", place, year)

    def record_ids(self, place: int, year: int, is_read: Any) -> list[int]:
        """Of the rows that give the steps and sexes in `is_read`."""
        ids = self._column("record_id", place, year)[is_read]
        return [int(each) for each in np.unique(ids[~np.isnan(ids)])]

    def _column(self, name: str, place: int, year: int) -> Array:
        found = np.full((len(self._middles), 2), np.nan)
        lineage: Ints = self._grid.grid.lineage[place]
        given = [each for each in self._grid.location_ids[lineage[lineage >= 0]] if each in self._rows_of]
        if not given:
            return found
        rows = self._rows_of[given[-1]]
        years, starts, ends, values = numbers(rows, "year", "age_start", "age_end", name)
        sexes, nearest = np.array(rows["sex"].to_pylist()), years[abs(years - year).argmin()]
        for row in np.lexsort((starts, sexes != BOTH, starts - ends)):
            if years[row] == nearest:
                of_sex = [sexes[row] in (sex, BOTH) for sex in SEXES]
                found[np.ix_((starts[row] < self._middles) & (self._middles < ends[row]), of_sex)] = values[
                    row
                ]
        return found
