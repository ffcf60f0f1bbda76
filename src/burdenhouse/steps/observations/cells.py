"""A grid's places and years, as the disease model takes them."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.disease import Cells, Rows
from burdenhouse.steps.arrays import numbers
from burdenhouse.steps.observations.grids import SEX_CODES, ModelGrid
from burdenhouse.steps.observations.populations import Populations

# A band with nobody in it still has a rate.
_FEWEST_PEOPLE = 1e-12


class CellMaker:
    """`covariates` are rows of a table of covariate grids. `mortality(place, year)` gives [step, sex]."""

    def __init__(
        self,
        grid: ModelGrid,
        edges: Array,
        populations: Populations,
        covariates: Sequence[Mapping[str, Any]],
        mortality: Callable[[int, int], Array] | None = None,
    ) -> None:
        self._grid, self._edges, self._populations, self._mortality = grid, edges, populations, mortality
        self._series = populations.series(grid)
        # A covariate acts on all ages alike, so one that is given by age is averaged.
        self._covariates = [np.reshape(row["grid"], row["shape"]).mean(axis=2) for row in covariates]

    def cells(self, places: Ints, years: Ints) -> Cells:
        since, edges = years - self._grid.grid.years[0], self._edges[:, None, None]
        people = self._populations.count(self._series[places, since][:, None], [0, 1], edges[:-1], edges[1:])
        mortality = np.full_like(people, np.nan)
        for cell, (place, year) in enumerate(zip(places, years, strict=True)):
            mortality[:, cell] = self._mortality(place, year) if self._mortality else np.nan
        covariates = [np.broadcast_to(each[places, :, since], (len(places), 2)) for each in self._covariates]
        return Cells(places, years, np.maximum(people, _FEWEST_PEOPLE), mortality, np.array(covariates))

    def of_rows(self, table: pa.Table, measure: Any) -> tuple[Cells, Rows]:
        """For rows with a place, a year, a sex and ages."""
        keys = np.stack([self._grid.place(table["location_id"].to_numpy()), table["year"].to_numpy()])
        (places, years), cell = np.unique(keys, axis=1, return_inverse=True)
        sex = np.array([SEX_CODES[sex] for sex in table["sex"].to_pylist()])
        starts, ends = numbers(table, "age_start", "age_end")
        return self.cells(places, years), Rows(cell, sex, starts, ends, np.broadcast_to(measure, len(sex)))

    def of_place(self, place: int, years: Ints, measures: Sequence[str]) -> tuple[Cells, Rows]:
        """For all its bands, in the order [year, measure, sex, age]."""
        sexes, bands = np.array([SEX_CODES[sex] for sex in self._grid.grid.sexes]), self._grid.bands
        year, measure, sex, age = np.indices((len(years), len(measures), len(sexes), bands.shape[1])).reshape(
            4, -1
        )
        rows = Rows(year, sexes[sex], bands[0, age], bands[1, age], np.array(measures)[measure])
        return self.cells(np.full(len(years), place), years), rows
