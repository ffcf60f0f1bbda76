"""The files that two builds read, and the warnings that they gave."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import Any

import duckdb

from burdenhouse.diff.builds import Build, records

File = dict[str, Any]

# One file can be read as one table several times, with other columns or constants.
_FILES = """
    with fates as (
        select source_id, reason, sum(last_row - first_row + 1) as rows
        from {database}.history.record_ranges where run_id = {run_id} group by all
    )
    select
        input_table, path, sha256, size_bytes, row_count,
        (select list((reason, rows) order by reason) from fates where source_id = sources.source_id) as fates
    from {sources} as sources order by source_id
"""


def changed_files(connection: duckdb.DuckDBPyConnection, old: Build, new: Build) -> list[dict[str, Any]]:
    changes = _changes(_files(connection, old), _files(connection, new), _has_other_fates)
    return sorted(
        changes, key=lambda each: [(each["new"] or each["old"])[key] for key in ("input_table", "path")]
    )


def changed_models(connection: duckdb.DuckDBPyConnection, old: Build, new: Build) -> list[dict[str, Any]]:
    olds, news = (
        records(connection, f"select path, sha256 from {build.rows_of('model_files')} order by path")
        if "audit.model_files" in build.relations
        else []
        for build in (old, new)
    )
    return sorted(_changes(olds, news), key=lambda each: (each["new"] or each["old"])["path"])


def changed_warnings(connection: duckdb.DuckDBPyConnection, old: Build, new: Build) -> dict[str, list[str]]:
    query = "select message from {} where not success and severity = 'warning'"
    olds, news = (
        {message for (message,) in connection.execute(query.format(build.rows_of("checks"))).fetchall()}
        for build in (old, new)
    )
    return {"came": sorted(news - olds), "went": sorted(olds - news)}


def _files(connection: duckdb.DuckDBPyConnection, build: Build) -> list[File]:
    query = _FILES.format(
        database=build.database, run_id=build.run["run_id"], sources=build.rows_of("sources")
    )
    readings = defaultdict(list)
    for reading in records(connection, query):
        readings[reading["input_table"], reading["path"]].append(reading)
    return [_summed(each, build.run["status"] == "built") for each in readings.values()]


def _summed(readings: list[File], has_fates: bool) -> File:
    fates: Counter[str | None] = Counter()
    for reading in readings:
        fates.update(dict(reading["fates"] or ()))
    used = fates.pop(None, 0)
    counts = [reading["row_count"] for reading in readings]
    return {name: readings[0][name] for name in ("input_table", "path", "sha256", "size_bytes")} | {
        "row_count": None if None in counts else sum(counts),
        "rows_used": used if has_fates else None,
        "rows_set_aside": dict(fates) if has_fates else None,
    }


def _has_other_fates(old: File, new: File) -> bool:
    counts = [[file[name] for name in ("row_count", "rows_used", "rows_set_aside")] for file in (old, new)]
    return None not in counts[0] + counts[1] and counts[0] != counts[1]


def _changes(
    olds: list[File],
    news: list[File],
    is_used_otherwise: Callable[[File, File], bool] = lambda old, new: False,
) -> Iterator[dict[str, Any]]:
    """Files are paired by their paths, and those left over by their hashes."""
    for key in ("path", "sha256"):
        unpaired = defaultdict(list)
        for old in olds:
            unpaired[old.get("input_table"), old[key]].append(old)
        left = []
        for new in news:
            if not (candidates := unpaired[new.get("input_table"), new[key]]):
                left.append(new)
                continue
            old = candidates.pop(0)
            if old["path"] != new["path"]:
                yield {"change": "renamed", "old": old, "new": new}
            elif old["sha256"] != new["sha256"]:
                yield {"change": "changed", "old": old, "new": new}
            elif is_used_otherwise(old, new):
                yield {"change": "used otherwise", "old": old, "new": new}
        olds, news = [old for candidates in unpaired.values() for old in candidates], left
    yield from ({"change": "removed", "old": old, "new": None} for old in olds)
    yield from ({"change": "added", "old": None, "new": new} for new in news)
