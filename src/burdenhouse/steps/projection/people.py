"""One place's people: their bands, and the births and migrants that the tables give them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.projection import Cohorts, project_population
from burdenhouse.steps.arrays import numbers


class People:
    """`bands` is in order of sex and then age, and every sex has the same ages."""

    def __init__(self, bands: pa.Table, deaths: pa.Table, years: int) -> None:
        self._bands, self._years = bands, years
        self._sexes = np.array(list(dict.fromkeys(bands["sex"].to_pylist())))
        starts, self.population = numbers(bands, "age_start", "population")
        self._shape = len(self._sexes), len(starts) // len(self._sexes)
        rates = numbers(deaths, "val")[0] @ self.weights_of(deaths) / self.population
        self._cohorts = Cohorts.from_bands(
            self.population.reshape(self._shape),
            rates.reshape(self._shape),
            starts[: self._shape[1]].astype(np.intp),
        )
        self._fertility: Floats | None = None
        self._migrants = np.zeros((years, *self._cohorts.people.shape))

    def weights_of(self, groups: pa.Table) -> Floats:
        """[groups, bands]: how each group's people are divided among the bands that it overlaps."""
        sex, own_sex = (np.array(each["sex"].to_pylist()) for each in (groups, self._bands))
        (start, end), (own_start, own_end) = (
            numbers(each, "age_start", "age_end") for each in (groups, self._bands)
        )
        same_sex = (sex[:, None] == own_sex) | (sex[:, None] == BOTH) | (own_sex == BOTH)
        people = self.population * (same_sex & (start[:, None] < own_end) & (own_start < end[:, None]))
        return people / people.sum(axis=1, keepdims=True)

    def set_fertility(self, rows: pa.Table) -> None:
        self._fertility = np.zeros_like(self._migrants)
        for row in rows.to_pylist():
            self._fertility += np.multiply.outer(row["vals"], self._inside(row))

    def set_migration(self, rows: pa.Table) -> None:
        """A row's migrants have the sexes and ages of the base year's people in its band."""
        for row in rows.to_pylist():
            people = self._cohorts.people * self._inside(row)
            self._migrants += np.multiply.outer(row["vals"], people / people.sum())

    def projected(self, deaths: Floats) -> Floats:
        """From the deaths that the base year's people would have. Both are [years, bands, draws]."""
        rates = (deaths / self.population[:, None]).reshape(self._years, *self._shape, -1)
        return project_population(self._cohorts, rates, self._fertility, self._migrants).reshape(deaths.shape)

    def _inside(self, row: Mapping[str, Any]) -> NDArray[np.bool_]:
        """[sexes, ages]. A row that starts inside the open band falls in it."""
        ages = np.arange(self._cohorts.people.shape[1])
        has_sex = (self._sexes == row["sex"]) | (self._sexes == BOTH) | (row["sex"] == BOTH)
        return np.outer(has_sex, (ages >= min(row["age_start"], ages[-1])) & (ages < row["age_end"]))
