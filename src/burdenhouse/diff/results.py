"""Which estimates differ between two builds: in their marts, or in the headlines that the history keeps."""

from dataclasses import replace
from typing import Any

import duckdb

from burdenhouse.diff.builds import Build, records
from burdenhouse.warehouse.headlines import MARTS, Mart, Metric

# Draws and headlines are held to about seven figures, and sums depend on their order.
_RELATIVE_TOLERANCE, _ABSOLUTE_TOLERANCE = 1e-6, 1e-12
_SIDES, _PARTS = ("old", "new"), ("val", "lower", "upper")
_IN_BOTH = "old_val is not null and new_val is not null"
_SIZE = "abs(coalesce(new_val, old_val))"


def _differs(old: str, new: str) -> str:
    tolerance = f"{_RELATIVE_TOLERANCE} * greatest(abs({old}), abs({new})) + {_ABSOLUTE_TOLERANCE}"
    return f"coalesce(abs({new} - {old}) > {tolerance}, ({old} is null) != ({new} is null))"


_MOVED = f"{_IN_BOTH} and {_differs('old_val', 'new_val')}"
_BOUNDS_MOVED = f"({_differs('old_lower', 'new_lower')} or {_differs('old_upper', 'new_upper')})"
#: Each kind of change, and the rows that have it.
_KINDS = {
    "moved": _MOVED,
    "interval_moved": f"{_IN_BOTH} and not ({_MOVED}) and {_BOUNDS_MOVED}",
    "appeared": "old_val is null and new_val is not null",
    "vanished": "old_val is not null and new_val is null",
    "became_complete": f"{_IN_BOTH} and old_lacks is not null and new_lacks is null",
    "became_incomplete": f"{_IN_BOTH} and old_lacks is null and new_lacks is not null",
    "lacks_changed": f"{_IN_BOTH} and old_lacks != new_lacks",
}
_ONLY_HEADLINES = (
    "Single sexes, ages and causes, the risk curves, and the other marts: the history keeps only"
    " headline results. To compare every cell, copy warehouse.duckdb before a build, and name both files."
)


def compare(connection: duckdb.DuckDBPyConnection, old: Build, new: Build, top: int) -> dict[str, Any]:
    # Only a warehouse's current build has its marts.
    if old.run["is_current"] and new.run["is_current"]:
        compared, (marts, not_compared) = "every cell", _marts_of_both(old, new)
    elif not_compared := [_why_no_results(each) for each in (old, new) if each.headline_counts is None]:
        compared, marts = "nothing", []
    else:
        compared, (marts, not_compared) = "headlines", _headlines_of_both(old, new)
    read = _cells if compared == "every cell" else _headline_cells
    results = [
        result
        for mart in marts
        if compared == "every cell" or any((each.headline_counts or {})[mart.name] for each in (old, new))
        for result in _compare_mart(connection, mart, read(mart, old), read(mart, new), top)
    ]
    return {
        "compared": compared,
        "results_differ": None if not marts else any(any(each["counts"].values()) for each in results),
        "results": results,
        "not_compared": not_compared,
    }


def _why_no_results(build: Build) -> str:
    name = f"build {build.run['run_id']}"
    if build.run["status"] == "failed":
        return f"Any result: {name} failed, and may not have read all its files or run all its checks."
    return f"Any result: {name} was made in a format of the warehouse whose history kept none."


def _marts_of_both(old: Build, new: Build) -> tuple[list[Mart], list[str]]:
    marts, notes = [], []
    for mart in MARTS:
        name = f"marts.{mart.name}"
        if lacking := [each for each in (old, new) if not mart.columns <= each.relations.get(name, set())]:
            notes.append(f"{name}: {lacking[0].warehouse} lacks it, or some of its columns.")
        else:
            marts.append(mart)
    everything = {name for build in (old, new) for name in build.relations if name.startswith("marts.")}
    others = sorted({name.removeprefix("marts.") for name in everything} - {mart.name for mart in MARTS})
    return marts, [*notes, f"The study's own tables, and the other marts: {', '.join(others) or 'none'}."]


def _headlines_of_both(old: Build, new: Build) -> tuple[list[Mart], list[str]]:
    olds, news = set(old.headline_counts or ()), set(new.headline_counts or ())
    marts = [replace(mart, keys=mart.kept_keys) for mart in MARTS if mart.name in olds & news]
    notes = [f"marts.{name}: only one of the builds kept its headlines." for name in sorted(olds ^ news)]
    return marts, [*notes, _ONLY_HEADLINES]


def _cells(mart: Mart, build: Build) -> str:
    """The mart's keys and `lacks`, with `METRIC_val`, `METRIC_lower` and `METRIC_upper` for each metric."""
    estimates = [
        f"if(isfinite({column}::double), {column}::double, null) as {metric.name}_{part}"
        for metric in mart.metrics
        for part, column in zip(_PARTS, (metric.name, *(metric.bounds or ("null", "null"))), strict=True)
    ]
    lacks = "lacks" if mart.has_lacks else "null::varchar as lacks"
    return f"select {', '.join([*mart.keys, lacks, *estimates])} from {build.database}.marts.{mart.name}"


def _headline_cells(mart: Mart, build: Build) -> str:
    # Through text, as 0.1 in four bytes would otherwise become 0.10000000149.
    estimates = [
        f"max({part}) filter (metric = '{metric.name}' and isfinite({part}))::varchar::double"
        f" as {metric.name}_{part}"
        for metric in mart.metrics
        for part in _PARTS
    ]
    columns = ", ".join([*mart.keys, "max(lacks) as lacks", *estimates])
    rows = f"{build.rows_of('headline_results')} where mart = '{mart.name}'"
    return f"select {columns} from {rows} group by {', '.join(mart.keys)}"


def _compare_mart(
    connection: duckdb.DuckDBPyConnection, mart: Mart, old: str, new: str, top: int
) -> list[dict[str, Any]]:
    counted = ", ".join(f"count({metric.name}_val)" for metric in mart.metrics)
    old_counts = connection.execute(f"select {counted} from ({old})").fetchall()[0]
    columns = ["lacks", *(f"{metric.name}_{part}" for metric in mart.metrics for part in _PARTS)]
    # The marts may have many millions of rows, so they are joined once, and only those that differ are held.
    connection.execute(f"""
        create or replace temporary table differing as
        select
            {", ".join(f"coalesce(new.{key}, old.{key}) as {key}" for key in mart.keys)},
            {", ".join(f"{side}.{column} as {side}_{column}" for side in _SIDES for column in columns)}
        from ({old}) as old full join ({new}) as new
            on {" and ".join(f"old.{key} is not distinct from new.{key}" for key in mart.keys)}
        where {" or ".join(f"old.{column} is distinct from new.{column}" for column in columns)}
    """)
    results = [
        _compare_metric(connection, mart, metric, count, top)
        for metric, count in zip(mart.metrics, old_counts, strict=True)
    ]
    return [result for result in results if result["estimates"]]


def _compare_metric(
    connection: duckdb.DuckDBPyConnection, mart: Mart, metric: Metric, old_count: int, top: int
) -> dict[str, Any]:
    renamed = (f"{side}_{metric.name}_{part} as {side}_{part}" for side in _SIDES for part in _PARTS)
    rows = f"(select {', '.join([*mart.keys, *renamed])}, old_lacks, new_lacks from differing)"
    is_small = f"abs(old_val) < {metric.least_base}"
    counted = (f"count(*) filter ({where}) as {kind}" for kind, where in _KINDS.items())
    query = f"select {', '.join(counted)}, count(*) filter ({_MOVED} and {is_small}) as small from {rows}"
    (counts,) = records(connection, query)
    too_small = counts.pop("small")

    def largest(kind: str, size: str, unit: tuple[str, ...], also: str = "true") -> list[dict[str, Any]]:
        chosen = f"(from {rows} where {_KINDS[kind]} and {also})"
        return _largest(connection, chosen, mart.keys, size, unit, top) if counts[kind] else []

    move = "abs(new_val - old_val)"
    return {
        "mart": mart.name,
        "metric": metric.name,
        "estimates": old_count + counts["appeared"],
        "counts": counts,
        "least_base": metric.least_base,
        "moves_from_less": too_small,
        "largest_absolute": largest("moved", move, mart.unit),
        "largest_relative": largest("moved", f"{move} / abs(old_val)", (), f"not {is_small}"),
        **{kind: largest(kind, _SIZE, mart.unit) for kind in _KINDS if kind != "moved"},
    }


def _largest(
    connection: duckdb.DuckDBPyConnection,
    rows: str,
    keys: tuple[str, ...],
    size: str,
    unit: tuple[str, ...],
    top: int,
) -> list[dict[str, Any]]:
    """The largest of each unit in turn, as deaths cannot be ranked against DALYs."""
    labels = ", ".join(keys)
    # Rounded to five figures, so that equal moves are listed by size and name, and not by their noise.
    order = f"(-round(ln({size} + 1e-300), 5), -{_SIZE}, {labels})"
    old, new = (", ".join(f"{part}: {side}_{part}" for part in (*_PARTS, "lacks")) for side in _SIDES)
    query = f"""
        with units as (
            select arg_min(each_row, {order}, {top}) as best
            from {rows} as each_row {f"group by {', '.join(unit)}" if unit else ""}
        ),
        ranked as (select unnest(best, recursive := true), generate_subscripts(best, 1) as turn from units),
        chosen as (from ranked order by turn, abs(new_val / old_val - 1) desc, {labels} limit {top})
        select
            {labels},
            if(old_val is null, null, {{{old}}}) as old,
            if(new_val is null, null, {{{new}}}) as new,
            new_val - old_val as change,
            change / nullif(abs(old_val), 0) as relative_change
        from chosen order by {", ".join([*unit, "turn"])}
    """
    return records(connection, query)
