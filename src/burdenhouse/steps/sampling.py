"""Draws of the inputs that are known by a value and an interval."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler, interval_draws, share_draws
from burdenhouse.steps.arrays import (
    Relation,
    draw_table,
    matching_rows,
    numbers,
    sampler_of,
    table_of,
    unpacked,
)


def draw_exposure(exposures: Relation, given: Relation, settings: Relation) -> pa.Table:
    table = table_of(exposures).sort_by("exposure_id")
    return draw_table(table["exposure_id"], exposure_draws(table, given, settings))


def exposure_draws(
    table: pa.Table, given: Relation, settings: Relation, scores: Floats | None = None
) -> Floats:
    """`table` is in order of id. `scores`, a row for each of its rows, stand in for those of their names."""

    def intervals(part: pa.Table) -> tuple[Floats, Floats, Floats, Floats]:
        if scores is None:
            return _intervals(part, settings)
        val, lower, upper = numbers(part, "val", "lower", "upper")
        rows = np.searchsorted(table["exposure_id"].to_numpy(), part["exposure_id"].to_numpy())
        return val, lower, upper, scores[rows]

    means, shares = table.filter(pc.field("is_mean")), table.filter(~pc.field("is_mean"))
    # An exposure that can be negative, such as a z-score, has no floor at 0.
    is_signed = pc.coalesce(pc.field("lower"), pc.field("val")) < 0
    signed, positive = means.filter(is_signed), means.filter(~is_signed)
    draws = [
        interval_draws(*intervals(positive)),
        interval_draws(*intervals(signed), floor=-np.inf),
        share_draws(*intervals(shares), shares["people_id"].to_numpy()),
    ]
    ids = np.concatenate([part["exposure_id"].to_numpy() for part in (positive, signed, shares)])
    result = np.concatenate(draws)[np.argsort(ids)]
    rows, own_draws = given_draws(table, given, "draws")
    if rows.size:
        result[rows] = own_draws
        # The category that is added for people with no excess exposure holds whoever the others leave.
        people = table["people_id"].to_numpy()
        is_rest = pc.equal(table["category_key"], " none").to_numpy()
        listed = np.zeros((people.max() + 1, result.shape[1]), dtype=result.dtype)
        np.add.at(listed, people[~is_rest], result[~is_rest])
        others = np.flatnonzero(is_rest & np.isin(people, people[rows]))
        result[others] = np.maximum(1 - listed[people[others]], 0)
    return result


def given_draws(exposures: pa.Table, given: Relation, column: str) -> tuple[NDArray[np.int64], Floats]:
    """The rows of `exposures`, in order of id, that come with draws in `column`, and those draws."""
    keys = ["place_year_id", "group_id", "risk_id", "category_key"]
    keys += ["variant_id"] if "variant_id" in exposures.column_names else []
    table = table_of(given).filter(pc.field(column).is_valid())
    rows, positions = matching_rows(exposures, table, keys)
    return rows, unpacked(table[column])[positions]


def certain_or_given(exposures: pa.Table, given: Relation, name: str, sampler: Sampler) -> Floats:
    values = numbers(exposures, name)[0][:, None].astype(sampler.dtype)
    rows, draws = given_draws(exposures, given, f"{name}_draws")
    if rows.size:
        values = np.repeat(values, sampler.width, axis=1)
        values[rows] = draws
    return values


def draw_mediation(factors: Relation, settings: Relation) -> pa.Table:
    table = table_of(factors)
    draws = interval_draws(*_intervals(table, settings), ceiling=1.0)
    return draw_table(table["mediation_id"], draws)


def draw_supplied_pafs(cells: Relation, pafs: Relation, given: Relation, settings: Relation) -> pa.Table:
    keys = ["place_year_id", "group_id", "cause_id", "paf_measure", "risk_id"]
    numbered = table_of(cells).select([*keys, "paf_id"])
    table = table_of(pafs).join(numbered, keys, join_type="inner", use_threads=False).sort_by("paf_id")
    draws = interval_draws(*_intervals(table, settings), floor=-np.inf, ceiling=1.0)
    given = table_of(given)
    if given.num_rows:
        rows, positions = matching_rows(table, given, ["place_year_id", "result_id"])
        draws[rows] = unpacked(given["draws"])[positions]
    return draw_table(table["paf_id"], draws)


def _intervals(table: pa.Table, settings: Relation) -> tuple[Floats, Floats, Floats, Floats]:
    val, lower, upper = numbers(table, "val", "lower", "upper")
    return val, lower, upper, sampler_of(settings).normal_scores(table["draw_name"].to_pylist())
