"""A model's places, sexes, ages and years, between their ids and their positions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from burdenhouse.methods.bands import BOTH, OLDEST, SEXES
from burdenhouse.methods.stgpr import Grid
from burdenhouse.steps.arrays import Relation, table_of

#: The methods take a sex by its position here.
SEX_LABELS = (*SEXES, BOTH)
SEX_CODES = {sex: code for code, sex in enumerate(SEX_LABELS)}


@dataclass(frozen=True, eq=False)
class ModelGrid:
    #: A row of `int_model_grids` or `int_disease_grids`.
    row: dict[str, Any]

    @cached_property
    def location_ids(self) -> NDArray[np.int64]:
        return np.array([node["location_id"] for node in self.row["nodes"]])

    @cached_property
    def bands(self) -> NDArray[np.float64]:
        """Two rows: the starts and the ends."""
        return np.array([[age[end] for age in self.row["ages"]] for end in ("age_start", "age_end")])

    @cached_property
    def grid(self) -> Grid:
        nodes, (starts, ends) = self.row["nodes"], self.bands
        return Grid(
            places=tuple(node["location"] for node in nodes),
            parent=np.array([self.place(node["parent_id"]) if node["parent_id"] else -1 for node in nodes]),
            is_national=np.array([node["is_national"] for node in nodes]),
            years=np.arange(self.row["first_year"], self.row["last_year"] + 1),
            # As in GBD, 80+ is at 82.5.
            age_midpoints=np.where(ends == OLDEST, starts + 2.5, (starts + ends) / 2),
            age_labels=tuple(age["age"] for age in self.row["ages"]),
            sexes=tuple(self.row["sexes"]),
        )

    def place(self, location_ids: ArrayLike) -> Any:
        return np.searchsorted(self.location_ids, location_ids)

    def sex(self, sexes: ArrayLike) -> NDArray[np.intp]:
        return (np.asarray(sexes) != self.grid.sexes[0]).astype(np.intp)

    def age(self, ages: ArrayLike) -> NDArray[np.intp]:
        """The band that holds each age, or else the nearest."""
        return np.maximum(np.searchsorted(self.bands[0], ages, side="right") - 1, 0)


def grids_of(grids: Relation, key: str = "risk_id") -> dict[int, ModelGrid]:
    return {row[key]: ModelGrid(row) for row in table_of(grids).sort_by(key).to_pylist()}
