"""A trace as text: the number, the tree of its chain, its files and its settings."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence

from burdenhouse.trace import wording
from burdenhouse.trace.tree import Tree
from burdenhouse.warehouse.rows import Row

#: Columns that place a row in a hierarchy or a file, or that others repeat.
_NO_RESULTS = (
    *("iso3", "location_level", "risk_level", "cause_level", "age_start", "age_end"),
    *("is_simulated", "is_complete", "record_id", "lower", "upper"),
)


def as_text(trace: Row, is_unfolded: bool) -> str:
    build = trace["build"]
    keys = ", ".join(str(value) for value in trace["keys"].values() if value is not None)
    simulated = ", from SIMULATED data" if build["is_simulated"] else ""
    sections = [
        [
            f"marts.{trace['mart']}: {keys}",
            f"Build {build['run_id']} of {build['study']}, {str(build['finished_at'])[:16]} UTC{simulated}",
        ],
        _results(trace),
        ["It rests on", *Tree(trace, is_unfolded).lines()],
        ["Files, with their SHA-256", *_files(trace["files"])],
        ["Settings", *_settings(trace["settings"])],
    ]
    return "\n\n".join("\n".join(section) for section in sections)


def _results(trace: Row) -> list[str]:
    names = [
        name
        for name, value in trace["row"].items()
        if value is not None and name not in (*trace["keys"], *_NO_RESULTS)
        if not name.endswith(("_lower", "_upper")) or name.rpartition("_")[0] not in trace["row"]
    ]
    if "val" not in trace["row"]:
        names += [name for name in ("lower", "upper") if trace["row"].get(name) is not None]
    width = max(map(len, names), default=0)
    return [f"  {name:<{width}}  {wording.estimate(trace['row'], name)}" for name in names]


def _files(files: Sequence[Row]) -> Iterator[str]:
    """Under their citations."""
    cited = defaultdict(list)
    for file in files:
        notes = ["SIMULATED" if file["is_simulated"] else None, "built in" if file["is_built_in"] else None]
        notes += [file["url"], file["licence"]]
        citation = file["citation"] or "No citation. Give one under `sources` in study.yml."
        cited[citation, "; ".join(filter(None, notes))].append(file)
    for (citation, noted), own in cited.items():
        yield f"  {citation}" + (f" [{noted}]" if noted else "")
        for file in own:
            yield f"    {file['sha256']}  {file['path']}, {wording.counted(file['row_count'], 'row')}"


def _settings(settings: Row) -> Iterator[str]:
    """The general ones on one line, and each rule on its own."""
    rules = {name: value for name, value in settings.items() if isinstance(value, list) and name != "years"}
    general = {name: value for name, value in settings.items() if name not in rules and value is not None}
    yield "  " + ", ".join(f"{name}: {json.dumps(value)}" for name, value in general.items())
    for name, entries in rules.items():
        yield from (f"  {name}: {json.dumps(entry, ensure_ascii=False)}" for entry in entries)
