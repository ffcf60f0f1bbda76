"""The relative risk of each group of people, draw by draw."""

from collections import defaultdict
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.draws import Floats, Sampler, ratio_draws
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.risk_functions import Curve, Harmful, LogLinear, RiskFunction, relative_risk_at
from burdenhouse.steps.arrays import Relation, draw_table, draws_by_id, numbers, sampler_of, table_of

Weights = tuple[tuple[str, float], ...]
_LOGNORMAL: Weights = (("lognormal", 1.0),)
# A draw of a mean may be cut off at 0, where no distribution fits. This near to it, the risk is the same.
_LEAST_MEAN_PER_SD = 1e-3


class _Tmrel(NamedTuple):
    lower: float
    upper: float
    harmful: Harmful
    draw_name: str


class _People(NamedTuple):
    """People at one exposure. `weights` is None if they are all at the same level."""

    exposure_id: int
    excess: float
    tmrel: _Tmrel
    weights: Weights | None


class _Functions:
    """Draws each risk function when it is asked for, since those of a large study would fill the memory."""

    def __init__(self, functions: pa.Table, sampler: Sampler) -> None:
        self._row = {function_id: row for row, function_id in enumerate(functions["function_id"].to_pylist())}
        self._form, self._per = functions["form"].to_pylist(), functions["per"].to_pylist()
        self._names, self._sampler = functions["draw_name"].to_pylist(), sampler
        self._offsets = functions["vals"].combine_chunks().offsets.to_numpy()
        lists = ("levels", "vals", "lowers", "uppers")
        self._points = numbers(
            pa.table({name: functions[name].combine_chunks().flatten() for name in lists}), *lists
        )

    def is_category(self, function_id: int) -> bool:
        return self._form[self._row[function_id]] == "category"

    def points(self, function_id: int) -> tuple[Floats, Floats]:
        """The levels, and the relative risk at each in each draw."""
        row = self._row[function_id]
        levels, val, lower, upper = (
            part[self._offsets[row] : self._offsets[row + 1]] for part in self._points
        )
        return levels, ratio_draws(val, lower, upper, self._sampler.normal_scores([self._names[row]]))

    def dose_response(self, function_id: int) -> RiskFunction:
        levels, risks = self.points(function_id)
        per = self._per[self._row[function_id]]
        return Curve(levels, risks) if per is None else LogLinear(np.log(risks[0]) / per)


def draw_relative_risks(
    terms: Relation,
    exposures: Relation,
    exposure_draws: Relation,
    functions: Relation,
    tmrels: Relation,
    ensembles: Relation,
    settings: Relation,
) -> pa.Table:
    sampler = sampler_of(settings)
    terms, exposures = table_of(terms).sort_by("term_id"), table_of(exposures).sort_by("exposure_id")
    risk_functions = _Functions(table_of(functions), sampler)
    fixed_level, sd = (column[:, None].astype(sampler.dtype) for column in numbers(exposures, "level", "sd"))
    levels = np.where(np.isnan(fixed_level), draws_by_id(exposure_draws), fixed_level)

    risks = np.empty((terms.num_rows, sampler.width), dtype=sampler.dtype)
    by_category, by_people = _sort_terms(
        terms, exposures, risk_functions, table_of(tmrels), table_of(ensembles)
    )
    for function_id, rows in by_category.items():
        risks[rows] = risk_functions.points(function_id)[1]

    # People who share their risk functions go through the kernel together: each density serves all causes.
    alike: dict[Any, list[_People]] = defaultdict(list)
    for people, row_of in by_people.items():
        alike[people.tmrel, people.weights, tuple(sorted(row_of))].append(people)
    for (tmrel, weights, function_ids), group in alike.items():
        ids = [people.exposure_id - 1 for people in group]
        excess = np.array([[people.excess] for people in group], dtype=sampler.dtype)
        tmrel_draws = tmrel.lower + (tmrel.upper - tmrel.lower) * sampler.quantiles([tmrel.draw_name])[0]
        curves = [risk_functions.dose_response(function_id) for function_id in function_ids]
        if weights is None:
            found: Any = [
                relative_risk_at(c, levels[ids] + excess, tmrel_draws, tmrel.harmful) for c in curves
            ]
        else:
            spread = sd[ids]
            mean = np.maximum(levels[ids], _LEAST_MEAN_PER_SD * spread)
            shift = excess if excess.any() else None
            found = mean_relative_risks(
                _ensemble(weights), mean, spread, curves, tmrel_draws, tmrel.harmful, shift
            )
        for function_id, draws in zip(function_ids, found, strict=True):
            for people, row in zip(group, draws, strict=True):
                risks[by_people[people][function_id]] = row
    return draw_table(terms["term_id"], risks)


def _sort_terms(
    terms: pa.Table, exposures: pa.Table, functions: _Functions, tmrels: pa.Table, ensembles: pa.Table
) -> tuple[dict[int, list[int]], dict[_People, dict[int, list[int]]]]:
    """The terms' row numbers: by function for categories, and by people and then function for doses."""
    tmrel_of = {
        (row["risk_id"], row["group_id"]): _Tmrel(*(row[name] for name in _Tmrel._fields))
        for row in tmrels.to_pylist()
    }
    weights_of = {
        (row["risk_id"], row["group_id"]): tuple(zip(row["families"], row["weights"], strict=True))
        for row in ensembles.to_pylist()
    }
    spread_of = {
        row["exposure_id"]: weights_of.get((row["risk_id"], row["group_id"]), _LOGNORMAL)
        for row in exposures.select(["exposure_id", "risk_id", "group_id", "sd"]).to_pylist()
        if row["sd"]
    }
    by_category: dict[int, list[int]] = defaultdict(list)
    by_people: dict[_People, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    columns = ("function_id", "exposure_id", "excess_level", "curve_risk_id", "group_id")
    for row, term in enumerate(zip(*(terms[name].to_pylist() for name in columns), strict=True)):
        function_id, exposure_id, excess, risk_id, group_id = term
        if functions.is_category(function_id):
            by_category[function_id].append(row)
        else:
            people = _People(exposure_id, excess, tmrel_of[risk_id, group_id], spread_of.get(exposure_id))
            by_people[people][function_id].append(row)
    return by_category, by_people


@lru_cache(maxsize=256)
def _ensemble(weights: Weights) -> Ensemble:
    """An ensemble tabulates its distribution on first use, so each is made once."""
    return Ensemble(dict(weights))
