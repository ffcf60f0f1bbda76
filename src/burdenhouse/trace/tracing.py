"""One number's trace, read through the macros in `audit`, as the object that `--json` prints."""

import json
from collections.abc import Mapping

import duckdb

from burdenhouse.problems import InputError, Problem
from burdenhouse.trace.finding import Finder
from burdenhouse.trace.lineage.marts import MARTS
from burdenhouse.trace.macros import DESCRIPTIONS
from burdenhouse.trace.settings import settings_of
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, sql_name, sql_text
from burdenhouse.warehouse.rows import Row, rows_of

#: Beyond this many values of one kind, only their range is given.
MOST_VALUES = 200

_GROUP = "risk, chain, subject, role, is_exact, is_borrowed, path"
_SOURCES = f"""
    select {_GROUP}, sum(last_row - first_row + 1)::bigint as row_count,
        list([first_row, last_row] order by first_row) as rows,
        list_sort(list_distinct(flatten(list(row_citations)))) as row_citations
    from (
        select {_GROUP}, min(row_number) as first_row, max(row_number) as last_row,
            list(distinct row_citation) as row_citations
        from (
            select *, row_number - dense_rank() over (partition by {_GROUP} order by row_number) as run
            from traced
        )
        group by {_GROUP}, run
    )
    group by {_GROUP}
    order by risk nulls first, lower(chain), subject nulls first, role, is_borrowed, not is_exact, path
"""
_FILES = """
    select path, input_table, is_built_in, count(distinct row_number) as row_count, sha256, citation, url,
        licence, is_simulated
    from traced group by all order by is_built_in, path
"""
_KIND = "risk, chain, subject, role, quantity"
_BUILD = (
    "select run_id, study, is_simulated, finished_at, fingerprint, versions from audit.runs where is_current"
)


def trace(connection: duckdb.DuckDBPyConnection, mart: str, keys: Mapping[str, str]) -> Row:
    _require_macros(connection)
    row, condition = Finder(connection, mart).find(keys)
    arguments = f"{sql_text(mart)}, {sql_text(condition)}"
    connection.execute(f"create or replace temp table traced as from audit.sources_of({arguments})")
    sources, files = rows_of(connection, _SOURCES), rows_of(connection, _FILES)
    values = rows_of(connection, _values(arguments))
    (build,) = rows_of(connection, _BUILD)
    build["versions"] = json.loads(build["versions"])
    traced = {
        "mart": mart,
        "keys": {key: row[key] for key in MARTS[mart].keys.split()},
        "condition": condition,
        "row": row,
        "build": build,
        "risks": _each_risk(connection, mart, row, {each["risk"] for each in sources} - {None}),
        "values": values,
        "sources": sources,
        "files": files,
    }
    return traced | {"settings": settings_of(connection, traced)}


def _values(arguments: str) -> str:
    return f"""
        select {_KIND}, count(*) as count, min(val) as lowest, max(val) as highest,
            list_sort(list_distinct(list(distinct cause))) as causes,
            list_sort(list(
                struct_pack(
                    location, year, cause, measure, sex, age_start, age_end, category, level, per, sd,
                    val, lower, upper
                )
            ) filter (where alike <= {MOST_VALUES})) as values
        from (select *, count(*) over (partition by {_KIND}) as alike from audit.values_behind({arguments}))
        group by {_KIND} order by risk nulls first, lower(chain), subject nulls first, role, quantity
    """


def _each_risk(connection: duckdb.DuckDBPyConnection, mart: str, row: Row, risks: set[str]) -> list[Row]:
    """The same total for each risk that it combines."""
    if mart not in ("attributable_burden", "avoidable_burden") or not risks:
        return []
    others = (key for key in MARTS[mart].keys.split() if key != "risk")
    condition = " and ".join(f"{sql_name(key)} = {sql_text(str(row[key]))}" for key in others)
    return rows_of(
        connection,
        f"select risk, number, number_lower, number_upper, rate_per_100k, paf, lacks from marts.{mart}"
        f" where {condition} and risk in ({', '.join(map(sql_text, risks))})"
        " order by coalesce(number, rate_per_100k) desc nulls last, risk",
    )


def _require_macros(connection: duckdb.DuckDBPyConnection) -> None:
    held = connection.sql(
        "select function_name from duckdb_functions() where schema_name = 'audit'"
    ).fetchall()
    if not {name for (name,) in held} >= DESCRIPTIONS.keys():
        rule = "it cannot be traced: an earlier release built it, or a macro in `audit` was dropped."
        raise InputError([Problem(WAREHOUSE_FILE, rule, "Run `burdenhouse build` on the study again.")])
