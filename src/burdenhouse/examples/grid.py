"""The cells of a simulated study, and the seeded variation between them."""

import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from burdenhouse.project import read_seed

Floats = NDArray[np.float64]
# A quantity's value in the least and in the most developed country.
Ends = tuple[float, float]

SEED = 1
BASE_YEAR = 2019
OPEN_END = 125
AGE_STARTS = range(0, 100, 5)
CELL_KEYS = ["location", "year", "sex", "age"]
#: What each example's study.yml says of its made-up files.
SIMULATED_SOURCE = {
    "citation": "Simulated by burdenhouse; not real data.",
    "licence": "MIT",
    "simulated": True,
}
# Trends stop this many years from the base year, so that no value leaves its curve's range.
_TREND_YEARS = 30

_DEVELOPMENT_BY_SUPER_REGION = {
    "High-income": 0.9,
    "Central Europe, Eastern Europe, and Central Asia": 0.65,
    "Latin America and Caribbean": 0.55,
    "North Africa and Middle East (super-region)": 0.55,
    "Southeast Asia, East Asia, and Oceania": 0.5,
    "South Asia (super-region)": 0.3,
    "Sub-Saharan Africa": 0.15,
}


@dataclass(frozen=True)
class Country:
    iso3: str
    people: float
    development: float  # 0 to 1 in the base year; sets mortality, age structure and exposure


def random_for(label: str) -> np.random.Generator:
    """A stream that depends only on its label, so adding a risk or cause changes no other."""
    return np.random.default_rng([SEED, zlib.crc32(label.encode())])


@cache
def all_countries() -> tuple[Country, ...]:
    """GBD's countries in hierarchy order, with simulated sizes and levels of development."""
    locations = read_seed("locations")
    parents = {row["location"]: row["parent"] for row in locations}
    countries = []
    for row in locations:
        if row["iso3"]:
            random = random_for(row["iso3"])
            typical = _DEVELOPMENT_BY_SUPER_REGION[parents[row["parent"]]]
            people = float(random.lognormal(np.log(9e6), 1.6))
            countries.append(Country(row["iso3"], people, typical + random.uniform(-0.1, 0.1)))
    return tuple(countries)


def age_label(start: int, end: int) -> str | None:
    """A band's label; None for all ages."""
    if end == OPEN_END:
        return f"{start}+" if start else None
    return f"{start}-{end - 1}"


def age_end(start: int) -> int:
    return OPEN_END if start == AGE_STARTS[-1] else start + 5


def make_cells(countries: Sequence[Country], year: int) -> pd.DataFrame:
    """One row per country, sex and age, with age varying fastest."""
    order = {country.iso3: position for position, country in enumerate(all_countries())}
    places = pd.DataFrame(
        [(each.iso3, order[each.iso3], each.people, each.development) for each in countries],
        columns=["location", "position", "people", "development"],
    )
    people = pd.DataFrame(
        [
            (sex, sex == "Male", age_label(start, age_end(start)), start, age_end(start), start + 2.5)
            for sex in ("Male", "Female")
            for start in AGE_STARTS
        ],
        columns=["sex", "is_male", "age", "age_start", "age_end", "mid_age"],
    )
    elapsed = float(np.clip(year - BASE_YEAR, -_TREND_YEARS, _TREND_YEARS))
    return places.merge(people, how="cross").assign(year=year, elapsed=elapsed)


def country_noise(cells: pd.DataFrame, label: str) -> Floats:
    """A standard normal value for each cell's country, cut at 2, and the same in every year."""
    values = random_for(label).standard_normal(len(all_countries())).clip(-2, 2)
    return values[cells["position"].to_numpy()]


def between(ends: ArrayLike, development: ArrayLike) -> Floats:
    """The value on a straight line from the least to the most developed country."""
    least, most = np.asarray(ends, dtype=float)
    return least + (most - least) * np.asarray(development)


def rounded(values: ArrayLike) -> Floats:
    """Five significant figures, or whole numbers, to keep the files short."""
    values = np.asarray(values, dtype=float)
    magnitude = np.floor(np.log10(np.where(values == 0, 1, np.abs(values))))
    scale = 10 ** np.maximum(4 - magnitude, 0)
    return np.round(values * scale) / scale


def with_bounds(val: ArrayLike, lower: ArrayLike, upper: ArrayLike) -> dict[str, Floats]:
    return {"val": rounded(val), "lower": rounded(lower), "upper": rounded(upper)}


def with_margin(values: ArrayLike, margin: float) -> dict[str, Floats]:
    """With bounds that lie this share of each value to either side."""
    val = np.asarray(values, dtype=float)
    return with_bounds(val, val * (1 - margin), val * (1 + margin))
