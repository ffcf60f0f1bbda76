"""Draws of the inputs that are known by a value and an interval."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.methods.draws import Floats, interval_draws, share_draws
from burdenhouse.steps.arrays import Relation, draw_table, numbers, sampler_of, table_of


def draw_burden(cells: Relation, settings: Relation) -> pa.Table:
    table = table_of(cells)
    return draw_table(table["burden_id"], interval_draws(*_intervals(table, settings)))


def draw_exposure(exposures: Relation, settings: Relation) -> pa.Table:
    table = table_of(exposures).sort_by("exposure_id")
    means, shares = table.filter(pc.field("is_mean")), table.filter(~pc.field("is_mean"))
    # An exposure that can be negative, such as a z-score, has no floor at 0.
    is_signed = pc.coalesce(pc.field("lower"), pc.field("val")) < 0
    signed, positive = means.filter(is_signed), means.filter(~is_signed)
    draws = [
        interval_draws(*_intervals(positive, settings)),
        interval_draws(*_intervals(signed, settings), floor=-np.inf),
        share_draws(*_intervals(shares, settings), shares["people_id"].to_numpy()),
    ]
    ids = [part["exposure_id"].to_numpy() for part in (positive, signed, shares)]
    return draw_table(np.concatenate(ids), np.concatenate(draws))


def draw_mediation(factors: Relation, settings: Relation) -> pa.Table:
    table = table_of(factors)
    draws = interval_draws(*_intervals(table, settings), ceiling=1.0)
    return draw_table(table["mediation_id"], draws)


def draw_supplied_pafs(cells: Relation, pafs: Relation, settings: Relation) -> pa.Table:
    keys = ["place_year_id", "group_id", "cause_id", "paf_measure", "risk_id"]
    numbered = table_of(cells).select([*keys, "paf_id"])
    table = table_of(pafs).join(numbered, keys, join_type="inner", use_threads=False).sort_by("paf_id")
    draws = interval_draws(*_intervals(table, settings), floor=-np.inf, ceiling=1.0)
    return draw_table(table["paf_id"], draws)


def _intervals(table: pa.Table, settings: Relation) -> tuple[Floats, Floats, Floats, Floats]:
    val, lower, upper = numbers(table, "val", "lower", "upper")
    return val, lower, upper, sampler_of(settings).normal_scores(table["draw_name"].to_pylist())
