"""The draws of attributable burden, one place and year at a time, each row checked against the mart."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.export.build import Build
from burdenhouse.export.filters import Filters
from burdenhouse.export.tables import Table, stored_table
from burdenhouse.problems import InputError, Problem

# The temporary table of the rows to export, with their ids.
_WANTED = "wanted_draws"
_IDS = "place_year_id, target_id, risk_id, cause_id, measure"
_KEPT = "(from intermediate.int_kept_draws where scenario_id = 0)"
_LABELS = ("location", "iso3", "year", "sex", "age", "risk", "cause", "measure", "metric", "lacks")
_SOURCE = """(
    select *, if(age = 'Age-standardized', 'Rate', 'Number') as metric from marts.attributable_burden
)"""
_WITH_IDS = """
    select
        mart.*, places.place_year_id, targets.target_id, risks.risk_id, causes.cause_id,
        if(metric = 'Rate', rate_per_100k, number) as mean,
        if(metric = 'Rate', rate_per_100k_lower, number_lower) as lower,
        if(metric = 'Rate', rate_per_100k_upper, number_upper) as upper
    from ({rows}) as mart
    inner join intermediate.int_place_years as places
    on mart.location = places.location and mart.year = places.year
    inner join intermediate.int_targets as targets on mart.sex = targets.sex and mart.age = targets.age
    inner join staging.stg_risks as risks on mart.risk = risks.risk
    inner join staging.stg_causes as causes on mart.cause = causes.cause
"""
# Draws are single precision, and the marts' means are summed in double.
_TOLERANCE = 1e-4
_ROWS_PER_BATCH = 4000


def draws_table(build: Build, filters: Filters, scratch: Path) -> Table:
    if not build.draws:
        mend = "Build it again with draws, such as --draws 500."
        raise InputError([Problem("export", "this build took central values, and has no draws.", mend)])
    mart = stored_table(build, "marts.attributable_burden", is_named=True).columns
    mart["metric"] = ("metric", "Number, or Rate per 100,000 where the age is Age-standardized.")
    drawn = "The estimate in each draw, which is the same draw in every row. Blank where exposure is missing."
    columns = {name: mart[name] for name in (*_LABELS, "is_simulated")} | {"draws": ("draws", drawn)}
    conditions, cover = ["true"], []
    if not filters.keys() & {"age", "age_start", "age_end"}:
        conditions.append("age in ('All ages', 'Age-standardized')")
        cover.append("All ages and Age-standardized")
    if not filters.keys() & {"cause", "cause_level"}:
        conditions.append("cause_level = 0")
        cover.append("All causes")
    return Table(
        "draws",
        "The draws of attributable burden, whose means and 95% intervals are the mart's."
        + (f" It holds only {', and only '.join(cover)}." if cover else ""),
        *(_SOURCE, columns, "sex, age_start, age_end, risk, cause, measure"),
        is_named=True,
        condition=" and ".join(conditions),
        draw_columns=("draws",),
        reader=partial(_read, build, scratch),
    )


def _read(build: Build, scratch: Path, table: Table) -> Iterator[pa.Table]:
    rows = _WITH_IDS.format(rows=f"from {table.source} where {table.condition}")
    build.connection.execute(f"create or replace temp table {_WANTED} as {rows} order by place_year_id")
    places = build.values(
        f"select place_year_id from {_WANTED} group by place_year_id, location, year order by location, year"
    )
    holders: Iterator[tuple[int, str]] = ((place, _KEPT) for place in places)
    if build.has_rows(f"{_WANTED} anti join {_KEPT} using ({_IDS})", "mean is not null"):
        from burdenhouse.export.recomputing import recomputed

        holders = recomputed(build, _WANTED, _IDS, scratch)
    for place, holder in holders:
        here = f"where place_year_id = {place}"
        drawn = build.connection.execute(
            f"select {', '.join(table.columns)}, mean, lower, upper from (from {_WANTED} {here})"
            f" left join (select {_IDS}, draws from {holder} {here}) using ({_IDS}) order by {table.order}"
        ).to_arrow_reader(_ROWS_PER_BATCH)
        for batch in drawn:
            _check(pa.Table.from_batches([batch]), build.draws)
            yield pa.Table.from_batches([batch]).select(list(table.columns))


def _check(rows: pa.Table, count: int) -> None:
    known = rows.filter(pc.is_valid(rows["mean"]))
    draws = _draw_matrix(known["draws"], count).astype(np.float64)
    found = np.stack([draws.mean(axis=1), *np.quantile(draws, [0.025, 0.975], axis=1)])
    expected = np.stack([known[name].to_numpy() for name in ("mean", "lower", "upper")])
    agrees = (abs(found - expected) <= _TOLERANCE * abs(draws).max(axis=1) + 1e-12).all(axis=0)
    if not agrees.all():
        (row,) = known.select(list(_LABELS[:8])).slice(int(agrees.argmin()), 1).to_pylist()
        rule = "some draws do not give the mart's mean and interval, so none is exported."
        mend = (
            "If the warehouse was edited, build it again with --force. Otherwise this is burdenhouse's fault."
        )
        raise InputError(
            [Problem("export", rule, mend, (", ".join(str(each) for each in row.values() if each),))]
        )


def _draw_matrix(lists: pa.ChunkedArray, count: int) -> np.ndarray:
    """[rows, draws], with NaN for a row that has none."""
    values = pc.list_flatten(lists).to_numpy()
    matrix = np.full((len(lists), count), np.nan, dtype=values.dtype)
    matrix[pc.fill_null(pc.list_value_length(lists), 0).to_numpy() > 0] = values.reshape(-1, count)
    return matrix


def with_a_column_per_draw(rows: pa.Table, lists: tuple[str, ...], count: int) -> pa.Table:
    """`draws` becomes `draw_0`, `draw_1`, ..., as IHME heads them, and `sd_draws` likewise."""
    columns = {name: rows[name] for name in rows.column_names if name not in lists}
    for name in lists:
        by_draw = np.ascontiguousarray(_draw_matrix(rows[name], count).T)
        columns |= {
            f"{name[:-1]}_{number}": pa.array(values, from_pandas=True)
            for number, values in enumerate(by_draw)
        }
    return pa.table(columns)
