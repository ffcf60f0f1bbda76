"""The axes of the baseline's arrays: measure, sex, age and, last, draw."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Positions = NDArray[np.intp]

MEASURES = ("Deaths", "YLLs", "YLDs")
SEXES = ("Male", "Female")
_OLDEST = 125


def age_range(label: str) -> tuple[int, int]:
    """Start (inclusive) and end (exclusive) in years. A blank label is all ages."""
    if not label:
        return 0, _OLDEST
    match = re.fullmatch(r"(\d+)(?:-(\d+)|\+)", label)
    if not match:
        raise ValueError(f"The baseline reads ages like '25-29' and '95+', not {label!r}.")
    return int(match[1]), int(match[2]) + 1 if match[2] else _OLDEST


@dataclass(frozen=True)
class Strata:
    ages: tuple[str, ...]
    ranges: tuple[tuple[int, int], ...]

    @classmethod
    def from_ages(cls, labels: Iterable[str]) -> Self:
        ages = tuple(sorted(labels, key=age_range))
        return cls(ages, tuple(map(age_range, ages)))

    @property
    def shape(self) -> tuple[int, int]:
        return len(SEXES), len(self.ages)

    def positions(self, rows: pd.DataFrame) -> tuple[Positions, Positions]:
        """Sex and age positions of rows that each describe exactly one stratum."""
        sex = pd.Index(SEXES).get_indexer(rows["sex"])
        age = pd.Index(self.ages).get_indexer(rows["age"])
        if (sex < 0).any() or (age < 0).any():
            raise ValueError("Burden and population must be by Male and Female, in the same age bands.")
        return sex, age

    def cover(self, rows: pd.DataFrame) -> dict[tuple[int, int], Positions]:
        """For each (sex, age) that `rows` reach, the positions of the most specific of them."""
        groups: dict[tuple[bool, bool, str, str], list[int]] = {}
        blank = np.zeros(len(rows), dtype=bool)
        has_place = rows["location"].to_numpy() != "" if "location" in rows else blank
        has_year = rows["year"].notna().to_numpy() if "year" in rows else blank
        for position, key in enumerate(zip(has_place, has_year, rows["sex"], rows["age"], strict=True)):
            groups.setdefault(key, []).append(position)

        def specificity(key: tuple[bool, bool, str, str]) -> tuple[bool, bool, bool, int]:
            start, end = age_range(key[3])
            return key[0], key[1], bool(key[2]), start - end

        covered = {}
        for key in sorted(groups, key=specificity):
            start, end = age_range(key[3])
            positions = np.array(groups[key])
            for sex in [SEXES.index(key[2])] if key[2] else range(len(SEXES)):
                for age, (band_start, band_end) in enumerate(self.ranges):
                    if start <= band_start and band_end <= end:
                        covered[sex, age] = positions
        return covered
