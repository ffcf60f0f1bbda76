"""The variants' exposure once their rules have acted: its draws, and its central values."""

from itertools import groupby

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler, in_order_of
from burdenhouse.methods.scenarios import Exposure, Rule, changed
from burdenhouse.steps.arrays import (
    Relation,
    draw_table,
    numbers,
    packed,
    sampler_of,
    sorted_by,
    table_of,
    unpacked,
)
from burdenhouse.steps.relative_risks import Doses, risks_of_terms
from burdenhouse.steps.sampling import certain_or_given, exposure_draws, given_draws

_PEOPLE = ["place_year_id", "variant_id", "risk_id", "group_id"]
# Those with no excess over a base exposure. No rule names them: they are whoever the others leave.
_UNEXPOSED = " none"
_BATCH_ROWS = 10_000


def draw_changed_exposure(
    exposures: Relation, given: Relation, own: Relation, settings: Relation
) -> pa.Table:
    table, sampler = table_of(exposures).sort_by("exposure_id"), sampler_of(settings)
    values = np.zeros((table.num_rows, sampler.width), sampler.dtype)
    # A category that is there only to be moved into must not alter the others' draws.
    is_drawn = pc.not_equal(table["origin"], "destination")
    drawn = table.filter(is_drawn)
    values[is_drawn.to_numpy()] = exposure_draws(drawn, given, settings, _scores(drawn, given, own, sampler))
    levels, sds = (
        np.broadcast_to(certain_or_given(table, given, name, sampler), values.shape).copy()
        for name in ("level", "sd")
    )
    limits = _apply_rules(table, values, levels, sds)
    result = draw_table(table["exposure_id"], values)
    columns = {"levels": packed(levels), "sds": packed(sds), "floor": limits[:, 0], "cap": limits[:, 1]}
    return pa.table({name: result[name] for name in result.column_names} | columns)


def _scores(table: pa.Table, given: Relation, own: Relation, sampler: Sampler) -> Floats | None:
    """A scenario's row is high in the draws in which the exposure that it replaces is.

    Names see to that, unless that exposure came with draws of its own. None if none did.
    """
    supplied = table.filter(pc.equal(table["origin"], "scenario"))
    positions, leaders = given_draws(supplied.drop_columns("variant_id"), own, "draws")
    if not positions.size:
        return None
    rows = np.searchsorted(table["exposure_id"].to_numpy(), supplied["exposure_id"].to_numpy()[positions])
    # Rows that restate the exposure have its very draws, and their neighbours must be drawn as its are.
    is_new = ~np.isin(rows, given_draws(table, given, "draws")[0])
    rows, scores = rows[is_new], sampler.normal_scores(table["draw_name"].to_pylist())
    scores[rows] = in_order_of(leaders[is_new], scores[rows])
    return scores


def draw_changed_risks(
    terms: Relation,
    exposures: Relation,
    exposure_draws: Relation,
    functions: Relation,
    tmrels: Relation,
    ensembles: Relation,
    settings: Relation,
) -> pa.Table:
    drawn = table_of(exposure_draws).sort_by("id")
    values, levels, sds = (unpacked(drawn[name]) for name in ("draws", "levels", "sds"))
    limits = np.column_stack(numbers(drawn, "floor", "cap"))
    doses = Doses(np.where(np.isnan(levels), values, levels), sds, limits)
    return risks_of_terms(terms, exposures, doses, functions, tmrels, ensembles, settings)


def change_central_values(exposures: Relation) -> pa.Table:
    table = sorted_by(exposures, *_PEOPLE, "category_key")
    values, levels, sds = (column[:, None].copy() for column in numbers(table, "val", "level", "sd"))
    limits = _apply_rules(table, values, levels, sds)
    found = {"val": values, "level": levels, "sd": sds, "floor": limits[:, :1], "cap": limits[:, 1:]}
    kept = {name: table[name] for name in (*_PEOPLE, "category", "category_key", "origin")}
    return pa.table(
        kept
        | {"val_before": table["val"], "level_before": table["level"]}
        | {name: pa.array(each[:, 0], mask=~np.isfinite(each[:, 0])) for name, each in found.items()}
    )


def _apply_rules(table: pa.Table, values: Floats, levels: Floats, sds: Floats) -> Floats:
    """Change the arrays, whose rows are the table's and NaN where null. Return each row's floor and cap."""
    limits = np.tile([-np.inf, np.inf], (table.num_rows, 1))
    # A projection has millions of rows, so they become Python objects a batch at a time.
    batches = table.select([*_PEOPLE, "category_key", "rules"]).to_batches(_BATCH_ROWS)
    rows = (row for batch in batches for row in batch.to_pylist())
    for _, group in groupby(enumerate(rows), lambda each: [each[1][name] for name in _PEOPLE]):
        members = list(group)
        if not (rules := [Rule(**rule) for rule in members[0][1]["rules"]]):
            continue
        row_of = {row["category_key"]: position for position, row in members}
        unexposed = row_of.pop(_UNEXPOSED, None)
        listed = list(row_of.values())
        people = {
            key: Exposure(values[row].copy(), _unless_null(sds[row]), _unless_null(levels[row]))
            for key, row in row_of.items()
        }
        before = values[listed].sum(axis=0)
        for key, each in changed(people, rules).items():
            row = row_of[key]
            values[row], limits[row] = each.value, (each.floor, each.cap)
            levels[row], sds[row] = (np.nan if part is None else part for part in (each.level, each.sd))
        if unexposed is not None:
            values[unexposed] = np.maximum(values[unexposed] + (before - values[listed].sum(axis=0)), 0)
    return limits


def _unless_null(draws: Floats) -> Floats | None:
    return None if np.isnan(draws[0]) else draws.copy()


def draw_mechanism_pafs(pafs: Relation, settings: Relation) -> pa.Table:
    table, sampler = table_of(pafs), sampler_of(settings)
    draws = unpacked(table["draws"]) if sampler.draws else numbers(table, "val")[0]
    return draw_table(table["paf_id"], draws.astype(sampler.dtype).reshape(-1, sampler.width))
