"""The relative risk that each group of people's exposure gives, draw by draw."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.limits import limited_mean_risks
from burdenhouse.methods.risk_functions import Harmful, RiskFunction, relative_risk_at
from burdenhouse.steps.arrays import Relation, draw_table, draws_by_id, sampler_of, table_of
from burdenhouse.steps.ensembles import LOGNORMAL, Weights, ensemble_of, fittable_mean, weights_by_group
from burdenhouse.steps.exposure_faults import naming_faults
from burdenhouse.steps.risk_functions import RiskFunctions
from burdenhouse.steps.sampling import certain_or_given


class Tmrel(NamedTuple):
    lower: float
    upper: float
    harmful: Harmful
    draw_name: str
    #: Those of a curve's minimum. Without them, it is uniform from `lower` to `upper`.
    draws: tuple[float, ...]

    def draw(self, sampler: Sampler) -> Floats:
        if self.draws:
            return np.array(self.draws, dtype=sampler.dtype)
        return self.lower + (self.upper - self.lower) * sampler.quantiles([self.draw_name])[0]


class _People(NamedTuple):
    """People at one exposure. `weights` is None if they are all at the same level."""

    exposure_id: int
    #: The exposure whose level comes on top, if any does.
    excess_id: int | None
    tmrel: Tmrel
    weights: Weights | None


class Doses(NamedTuple):
    """A row for each exposure, in order of id: its mean or level, its SD, and its spread's floor and cap."""

    levels: Floats
    sds: Floats
    limits: Floats | None = None

    def excess_of(self, people: _People) -> Floats:
        return self.levels[people.excess_id - 1] if people.excess_id else np.zeros_like(self.levels[0])

    def limits_of(self, people: _People) -> tuple[float, ...]:
        """With their excess, which comes on top."""
        if self.limits is None:
            return -np.inf, np.inf
        limits = self.limits[people.exposure_id - 1]
        if np.isfinite(limits).any():
            limits = limits + self.excess_of(people).mean(dtype=np.float64)
        return tuple(limits.tolist())


def draw_relative_risks(
    terms: Relation,
    exposures: Relation,
    exposure_draws: Relation,
    given: Relation,
    functions: Relation,
    tmrels: Relation,
    ensembles: Relation,
    settings: Relation,
) -> pa.Table:
    sampler, exposures = sampler_of(settings), table_of(exposures).sort_by("exposure_id")
    fixed_level, sd = (certain_or_given(exposures, given, name, sampler) for name in ("level", "sd"))
    doses = Doses(np.where(np.isnan(fixed_level), draws_by_id(exposure_draws), fixed_level), sd)
    return risks_of_terms(terms, exposures, doses, functions, tmrels, ensembles, settings)


def risks_of_terms(
    terms: Relation,
    exposures: Relation,
    doses: Doses,
    functions: Relation,
    tmrels: Relation,
    ensembles: Relation,
    settings: Relation,
) -> pa.Table:
    sampler, terms, exposures = sampler_of(settings), table_of(terms).sort_by("term_id"), table_of(exposures)
    risk_functions = RiskFunctions(table_of(functions), sampler)
    risks = np.empty((terms.num_rows, sampler.width), dtype=sampler.dtype)
    weights_of, has_spread = weights_by_group(ensembles), np.asarray((doses.sds > 0).any(axis=1))
    spread_of = {
        row["exposure_id"]: weights_of.get((row["risk_id"], row["group_id"]), LOGNORMAL)
        for row in exposures.select(["exposure_id", "risk_id", "group_id"]).to_pylist()
        if has_spread[row["exposure_id"] - 1]
    }
    by_category, by_people = _sort_terms(terms, spread_of, risk_functions, table_of(tmrels))
    for function_id, rows in by_category.items():
        risks[rows] = risk_functions.points(function_id)[1]

    # People who share their risk functions go through the kernel together: each density serves all causes.
    alike: dict[Any, list[_People]] = defaultdict(list)
    for people, row_of in by_people.items():
        alike[people.tmrel, people.weights, tuple(sorted(row_of)), doses.limits_of(people)].append(people)
    for (_, _, function_ids, _), group in alike.items():
        curves = [risk_functions.dose_response(function_id) for function_id in function_ids]
        ids = [people.exposure_id for people in group]
        found = naming_faults(partial(_risks_of_alike, doses, curves, sampler), group, ids, exposures)
        for function_id, draws in zip(function_ids, found, strict=True):
            for people, row in zip(group, risk_functions.at_age(function_id, draws), strict=True):
                risks[by_people[people][function_id]] = row
    return draw_table(terms["term_id"], risks)


def _risks_of_alike(
    doses: Doses, curves: Sequence[RiskFunction], sampler: Sampler, group: Sequence[_People]
) -> Any:
    """[curves, people, draws], for people with the same TMREL, weights and limits."""
    tmrel, weights, limits = group[0].tmrel, group[0].weights, doses.limits_of(group[0])
    ids = [people.exposure_id - 1 for people in group]
    excess = np.stack([doses.excess_of(people) for people in group])
    tmrel_draws = tmrel.draw(sampler)
    if weights is None:
        return [relative_risk_at(c, doses.levels[ids] + excess, tmrel_draws, tmrel.harmful) for c in curves]
    spread = doses.sds[ids]
    mean = fittable_mean(doses.levels[ids], spread)
    # A spread is moved as a whole, by the mean of the excess.
    central = excess.mean(axis=1, dtype=np.float64, keepdims=True).astype(sampler.dtype)
    shift = central if excess.any() else None
    return limited_mean_risks(
        ensemble_of(weights), mean, spread, curves, tmrel_draws, tmrel.harmful, shift, *limits
    )


def tmrels_by_group(tmrels: pa.Table) -> dict[tuple[int, int], Tmrel]:
    return {
        (row["risk_id"], row["group_id"]): Tmrel(
            row["lower"], row["upper"], row["harmful"], row["draw_name"], tuple(row["draws"] or ())
        )
        for row in tmrels.to_pylist()
    }


def _sort_terms(
    terms: pa.Table, spread_of: dict[int, Weights], functions: RiskFunctions, tmrels: pa.Table
) -> tuple[dict[int, list[int]], dict[_People, dict[int, list[int]]]]:
    """The terms' row numbers: by function for categories, and by people and then function for doses."""
    tmrel_of = tmrels_by_group(tmrels)
    by_category: dict[int, list[int]] = defaultdict(list)
    by_people: dict[_People, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    columns = ("function_id", "exposure_id", "excess_level_id", "curve_risk_id", "group_id")
    for row, term in enumerate(zip(*(terms[name].to_pylist() for name in columns), strict=True)):
        function_id, exposure_id, excess_id, risk_id, group_id = term
        if functions.is_category(function_id):
            by_category[function_id].append(row)
        else:
            people = _People(exposure_id, excess_id, tmrel_of[risk_id, group_id], spread_of.get(exposure_id))
            by_people[people][function_id].append(row)
    return by_category, by_people
