"""Life tables, and the life expectancy gained without some of the deaths, draw by draw."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.life_tables import life_table
from burdenhouse.steps.arrays import Relation, draws_by_id, numbers, stacked, table_of, tables_by
from burdenhouse.steps.summaries import interval_columns, summed, with_interval

_KEYS = {"place_year_id": pa.int64(), "sex": pa.string()}
_MEANS = ("probability_of_death", "survivors", "years_lived")
_TABLES = pa.schema(
    _KEYS
    | dict.fromkeys(("age_start", "age_end", "population", "deaths", *_MEANS), pa.float64())
    | dict.fromkeys(interval_columns("life_expectancy"), pa.float64())
)
_GAINS = pa.schema(
    _KEYS
    | {"risk_id": pa.int32()}
    | dict.fromkeys(("life_expectancy", *interval_columns("gain")), pa.float64())
)


class _People(NamedTuple):
    """One place and sex, by age. `deaths` is [risks, ages, draws], and its first risk is all the deaths."""

    keys: dict[str, Any]
    age_start: Floats
    age_end: Floats
    population: Floats
    risk_ids: NDArray[np.integer]
    deaths: Floats


def estimate_life_tables(people: Relation, members: Relation, cells: Relation) -> pa.Table:
    all_deaths = table_of(members)
    all_deaths = all_deaths.filter(all_deaths["risk_id"].to_numpy() == 0)
    return stacked(map(_life_table, _people(people, all_deaths, cells)), _TABLES)


def estimate_gains(people: Relation, members: Relation, cells: Relation) -> pa.Table:
    return stacked(map(_gains, _people(people, members, cells)), _GAINS)


def _life_table(people: _People) -> dict[str, Any]:
    deaths = people.deaths[0]
    table = life_table(deaths / people.population[:, None], people.age_end - people.age_start)
    return (
        people.keys
        | {name: getattr(people, name) for name in ("age_start", "age_end", "population")}
        | {"deaths": deaths.mean(axis=1)}
        | {name: getattr(table, name).mean(axis=1) for name in _MEANS}
        | with_interval("life_expectancy", table.life_expectancy)
    )


def _gains(people: _People) -> dict[str, Any]:
    left = people.deaths[0] - people.deaths
    left[0] = people.deaths[0]
    rates = left.swapaxes(0, 1) / people.population[:, None, None]
    at_birth = life_table(rates, people.age_end - people.age_start).life_expectancy[0]
    found = {"risk_id": people.risk_ids[1:], "life_expectancy": at_birth[0].mean()}
    return people.keys | found | with_interval("gain", at_birth[1:] - at_birth[0])


def _people(people: Relation, members: Relation, cells: Relation) -> Iterator[_People]:
    draws, members_of = draws_by_id(cells, "cell_id"), tables_by(members, "place_year_id", "cell_id")
    for place, bands in tables_by(people, "place_year_id", "band_id").items():
        sexes = list(dict.fromkeys(bands["sex"].to_pylist()))
        starts, ends, population = (
            each.reshape(len(sexes), -1) for each in numbers(bands, "age_start", "age_end", "population")
        )
        cell, band, risk = (members_of[place][name].to_numpy() for name in ("cell_id", "band_id", "risk_id"))
        risk_ids, position = np.unique(risk, return_inverse=True)
        sums = summed(draws, cell, position * population.size + band - 1, len(risk_ids) * population.size)
        deaths = sums.reshape(len(risk_ids), *population.shape, -1).astype(np.float64)
        by_sex = {sex: (population[each], deaths[:, each]) for each, sex in enumerate(sexes)}
        by_sex[BOTH] = population.sum(axis=0), deaths.sum(axis=1)
        for sex, (living, dying) in by_sex.items():
            yield _People({"place_year_id": place, "sex": sex}, starts[0], ends[0], living, risk_ids, dying)
