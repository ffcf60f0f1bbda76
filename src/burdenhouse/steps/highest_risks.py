"""What summary exposure values are measured against: each risk's highest level, and the risk there.

Both are found before the checks that refuse impossible spreads and units. They leave out what they cannot
compute, so that those checks can name the rows.
"""

import json
from contextlib import suppress
from functools import cache

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.risk_functions import relative_risk_at
from burdenhouse.methods.summary_exposure import People, extreme_level, steadied
from burdenhouse.steps.arrays import Relation, draw_table, numbers, sampler_of, table_of, tables_by
from burdenhouse.steps.ensembles import fittable_mean
from burdenhouse.steps.relative_risks import Tmrel, tmrels_by_group
from burdenhouse.steps.risk_functions import RiskFunctions

_LEVELS = pa.schema({"risk_id": pa.int32(), "level": pa.float64()})
_ORDER = ("level", "sd", "share", "population")
# Where nobody is in a category, its levels count alike.
_FEWEST_PEOPLE = 1e-9


def find_highest_levels(doses: Relation) -> pa.Table:
    """One row for each harmful side of each risk."""
    rows = []
    for risk_id, table in tables_by(doses, "risk_id", *_ORDER).items():
        harmful, tmrel = table["harmful"][0].as_py(), table["tmrel"][0].as_py()
        share, population = numbers(table, "share", "population")
        people = share if np.isnan(population).any() else share * population
        table = table.append_column("people", pa.array(np.maximum(people, _FEWEST_PEOPLE)))
        is_mean = pc.field("category_key") == ""
        everyone = _around_means(table.filter(is_mean))
        categories = tables_by(table.filter(~is_mean), "category_key", *_ORDER).values()
        for is_upper in {"high": [True], "low": [False], "both": [False, True]}[harmful]:
            with suppress(ValueError):
                levels = [_category_level(category, tmrel) for category in categories]
                if everyone:
                    levels.append(steadied(extreme_level(everyone, tmrel, is_upper), tmrel))
                rows.append({"risk_id": risk_id, "level": max(levels) if is_upper else min(levels)})
    return pa.Table.from_pylist(rows, _LEVELS)


def draw_highest_risks(
    highest: Relation, functions: Relation, tmrels: Relation, settings: Relation
) -> pa.Table:
    """In each draw, the greatest of the relative risks that a `highest_id` reads."""
    sampler = sampler_of(settings)
    risk_functions, tmrel_of = RiskFunctions(table_of(functions), sampler), tmrels_by_group(table_of(tmrels))

    @cache
    def risk_at(function_id: int, level: float | None, tmrel: Tmrel) -> Floats:
        if level is None:
            return risk_functions.points(function_id)[1][0]
        with suppress(ValueError):
            curve, at = risk_functions.dose_response(function_id), np.array([[level]], dtype=sampler.dtype)
            found = relative_risk_at(curve, at, tmrel.draw(sampler), tmrel.harmful)
            return risk_functions.at_age(function_id, found)[0]
        return np.full(sampler.width, np.nan)

    table = table_of(highest)
    ids, firsts = np.unique(table["highest_id"].to_numpy(), return_index=True)
    draws = np.empty((len(ids), sampler.width), dtype=sampler.dtype)
    for position, row in enumerate(table.take(firsts).to_pylist()):
        tmrel = tmrel_of.get((row["curve_risk_id"], row["group_id"]))
        risks = [risk_at(each["function_id"], each["level"], tmrel) for each in row["readings"]]
        draws[position] = np.max(risks, axis=0)
    return draw_table(ids, draws)


def _around_means(table: pa.Table) -> list[People]:
    has_spread = pc.field("sd") > 0
    points = table.filter(~has_spread)
    size, mean, sd = numbers(points, "people", "level", "sd")
    everyone = [People(size, mean, sd)] if points.num_rows else []
    for weights, alike in tables_by(table.filter(has_spread), "ensemble", *_ORDER).items():
        size, mean, sd = numbers(alike, "people", "level", "sd")
        shape = Ensemble(json.loads(weights) if weights else {"lognormal": 1})
        everyone.append(People(size, fittable_mean(mean, sd), sd, shape))
    return everyone


def _category_level(category: pa.Table, tmrel: float) -> float:
    """A level that differs by place or year is averaged over the people who have it."""
    people, levels = numbers(category, "people", "level")
    return float(levels[0]) if np.ptp(levels) == 0 else steadied(np.average(levels, weights=people), tmrel)
