"""Reported means or shares by age and sex, and the checks that they must pass."""

from dataclasses import dataclass, fields
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.bands import OLDEST
from burdenhouse.methods.surveys.errors import SurveyError, reject

Scale = Literal["log", "logit", "plain"]

MALE, FEMALE, BOTH = 0, 1, 2


@dataclass(frozen=True)
class Observations:
    """The rows of one series, as columns of equal length."""

    #: Ages run from the start up to but not including the end. An open end is 125.
    age_start: Array
    age_end: Array
    #: 0 male, 1 female, 2 both.
    sex: NDArray[Any]
    value: Array
    #: Of the value, in its own units. NaN where it is not known.
    variance: Array
    #: Rows with the same survey, place and year share a level.
    survey: NDArray[Any]
    place: NDArray[Any]
    year: NDArray[Any]

    def __post_init__(self) -> None:
        for field in fields(self):
            dtype = None if field.name in ("survey", "place") else np.float64
            column = np.asarray(getattr(self, field.name), dtype=dtype)
            if column.shape != (np.size(self.value),):
                raise SurveyError(
                    f"{field.name} has shape {column.shape} beside {np.size(self.value)} values.",
                    "Give one entry for each row.",
                )
            object.__setattr__(self, field.name, column)
        reject(
            ~((self.age_start >= 0) & (self.age_start < self.age_end) & (self.age_end <= OLDEST)),
            f"ages must run from a start of 0 or more to a later end of at most {OLDEST:g}.",
            f"The end is not included: 15-19 is 15 to 20, and 80+ is 80 to {OLDEST:g}.",
        )
        reject(~np.isin(self.sex, (MALE, FEMALE, BOTH)), "the sex is unknown.", "Use male, female or both.")
        reject(~np.isfinite(self.value), "the value is not a finite number.", "Give it, or remove the row.")
        reject(
            (self.variance < 0) | np.isinf(self.variance),
            "the variance is negative or infinite.",
            "Correct it, or leave it empty.",
        )
        for name in ("survey", "place", "year"):
            column = getattr(self, name)
            reject(column != column, f"the {name} is missing.", "Fill it in.")
        object.__setattr__(self, "sex", self.sex.astype(np.intp))

    def __len__(self) -> int:
        return self.value.size

    def check_scale(self, scale: Scale) -> None:
        if scale not in ("log", "logit", "plain"):
            raise SurveyError(f"The scale {scale!r} is unknown.", "Use log, logit or plain.")
        if scale == "log":
            reject(
                self.value < 0, "a negative value has no logarithm.", "Correct it, or use the plain scale."
            )
        if scale == "logit":
            reject(
                (self.value < 0) | (self.value > 1),
                "a share must lie between 0 and 1.",
                "Divide percentages by 100.",
            )

    def standard_order(self) -> Ints:
        """By place, then survey and year. Working in it makes results the same for any order of rows."""
        within_survey = (self.variance, self.value, self.age_end, self.age_start, self.sex)
        return np.lexsort((*within_survey, self.year, self.survey, self.place))

    def take(self, rows: Ints) -> "Observations":
        return Observations(**{field.name: getattr(self, field.name)[rows] for field in fields(self)})


def runs(*columns: NDArray[Any]) -> tuple[Ints, Ints]:
    """Of neighbouring rows that agree in every column: each row's run, and each run's first row."""
    is_first = np.ones(columns[0].size, np.bool_)
    is_first[1:] = np.any([column[1:] != column[:-1] for column in columns], axis=0)
    return np.cumsum(is_first) - 1, np.flatnonzero(is_first)
