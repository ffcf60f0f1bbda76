"""Where estimates are wanted, and what was observed. Arrays are [place, sex, age, year] throughout."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.stgpr.errors import StGprError, reject


@dataclass(frozen=True, eq=False)
class Grid:
    """A tree of places, and the years, ages and sexes to estimate.

    ``parent`` is each place's position of its parent, or -1 for the root. Places under a national one
    are subnational. Places above the national ones only group them, and get no estimate.
    """

    places: tuple[str, ...]
    parent: Ints
    is_national: Flags
    years: Ints
    age_midpoints: Array
    age_labels: tuple[str, ...]
    sexes: tuple[str, ...]

    def __post_init__(self) -> None:
        kinds = {"parent": np.intp, "is_national": bool, "years": np.intp, "age_midpoints": float}
        for field, kind in kinds.items():
            object.__setattr__(self, field, np.asarray(getattr(self, field), dtype=kind))
        for field in ("places", "age_labels", "sexes"):
            names = tuple(getattr(self, field))
            object.__setattr__(self, field, names)
            if not names or len(set(names)) < len(names):
                raise StGprError(f"The grid's {field} are missing or repeated.", "Name each once.")
        if len(self.sexes) > 2:
            raise StGprError(f"The grid has {len(self.sexes)} sexes.", "Give one or two.")
        if not self.years.size or (np.diff(self.years) != 1).any():
            raise StGprError("The grid's years are not consecutive.", "Give every year from first to last.")
        midpoints = self.age_midpoints
        if not len(np.unique(midpoints[np.isfinite(midpoints)])) == len(midpoints) == len(self.age_labels):
            raise StGprError("Each age group needs a midpoint of its own.", "Correct the age groups.")
        self._check_tree()

    def _check_tree(self) -> None:
        count = len(self.places)
        if not self.parent.shape == self.is_national.shape == (count,):
            raise StGprError("Each place needs a parent and a national flag.", "Give one of each per place.")
        if ((self.parent < -1) | (self.parent >= count)).any() or (self.parent == -1).sum() != 1:
            raise StGprError("The places are not one tree.", "Give every place but the root a parent.")
        countries_above = (self.is_national[self.lineage] & (self.lineage >= 0)).sum(axis=1)
        if not countries_above.any():
            raise StGprError("No place is national.", "Mark the countries.")
        if (countries_above > 1).any():
            name = self.places[int(np.argmax(self.is_national & (countries_above > 1)))]
            raise StGprError(f"{name} is national but lies within a country.", "Mark only one as national.")

    @property
    def shape(self) -> tuple[int, int, int, int]:
        return len(self.places), len(self.sexes), len(self.age_labels), len(self.years)

    @cached_property
    def lineage(self) -> Ints:
        """[place, depth]: the path from the root down to each place, padded with -1."""
        paths = []
        for place, name in enumerate(self.places):
            path = [place]
            while self.parent[path[-1]] >= 0:
                path.append(int(self.parent[path[-1]]))
                if len(path) > len(self.places):
                    raise StGprError(f"The parents of {name} run in a circle.", "Correct its parents.")
            paths.append(path[::-1])
        longest = max(map(len, paths))
        return np.array([path + [-1] * (longest - len(path)) for path in paths], dtype=np.intp)

    @cached_property
    def depth(self) -> Ints:
        return (self.lineage >= 0).sum(axis=1) - 1

    @cached_property
    def country(self) -> Ints:
        """Each place's country, which may be itself; -1 for a group of countries."""
        return np.where(self.is_national[self.lineage], self.lineage, -1).max(axis=1)

    @property
    def is_estimated(self) -> Flags:
        return self.country >= 0


@dataclass(frozen=True, eq=False)
class Data:
    """Observations. ``place``, ``sex``, ``age`` and ``year`` are positions in the grid.

    ``value`` and its sampling ``variance`` are on the natural scale. The variance is known in every row
    or NaN in every row. Rows with one ``survey`` number share an error, and are held out together.
    """

    place: Ints
    sex: Ints
    age: Ints
    year: Ints
    value: Array
    variance: Array
    survey: Ints

    def __post_init__(self) -> None:
        for field in ("place", "sex", "age", "year", "value", "variance", "survey"):
            column = np.asarray(getattr(self, field), float if field in ("value", "variance") else np.intp)
            if column.ndim != 1 or column.shape != np.shape(self.place):
                raise StGprError(f"`{field}` does not have one entry per row.", "Give columns of one length.")
            object.__setattr__(self, field, column)

    def __len__(self) -> int:
        return len(self.value)

    def take(self, rows: Ints | Flags) -> "Data":
        return Data(**{field: column[rows] for field, column in vars(self).items()})

    @property
    def cells(self) -> tuple[Ints, Ints, Ints, Ints]:
        return self.place, self.sex, self.age, self.year


def check_data(grid: Grid, data: Data, scale: str) -> None:
    if not len(data):
        raise StGprError("There are no observations.", "Supply at least one.")
    for name, positions, size in zip(("place", "sex", "age", "year"), data.cells, grid.shape, strict=True):
        reject(
            (positions < 0) | (positions >= size),
            f"The {name} is not among those to be estimated.",
            "Correct it or remove the rows.",
        )
    reject(
        ~grid.is_estimated[data.place],
        "The place is a group of countries.",
        "Give observations for countries or their parts.",
    )
    reject(~np.isfinite(data.value), "The value is blank or infinite.", "Fill it in or remove the rows.")
    if not np.isnan(data.variance).all():
        reject(
            ~np.isfinite(data.variance),
            "The variance is blank or infinite, though other rows have one.",
            "Give every row a measure of uncertainty, or none.",
        )
        reject(data.variance < 0, "The variance is negative.", "Correct it.")
    if scale == "log":
        reject(data.value < 0, "A negative value has no logarithm.", "Correct it, or use the plain scale.")
    if scale == "logit":
        reject(
            (data.value < 0) | (data.value > 1),
            "The logit scale needs a proportion from 0 to 1.",
            "Divide percentages by 100, or use another scale.",
        )
    for sex, name in enumerate(grid.sexes):
        if not (data.sex == sex).any():
            raise StGprError(
                f"There are no observations for the sex {name}, and the other sex is no safe guide to it.",
                "Add some, or estimate only the sex that has data.",
            )
