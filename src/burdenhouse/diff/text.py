"""A comparison as people read it."""

import json
import math
import textwrap
from collections.abc import Sequence
from typing import Any

from burdenhouse.console import rounded, say, show_rows
from burdenhouse.warehouse.headlines import KEYS, MARTS

Record = dict[str, Any]

_COUNTS = {
    "moved": "moved",
    "interval_moved": "moved only in their intervals",
    "appeared": "appeared",
    "vanished": "vanished",
    "became_complete": "became complete",
    "became_incomplete": "became incomplete",
    "lacks_changed": "lack something else",
}
_SHOWN_KEYS = (*KEYS, "level")
_SUMMARIES = {"sum": "summed", "avg": "averaged"}


def show(diff: Record) -> None:
    for side in ("old", "new"):
        say(f"{side.capitalize()}: {_build(diff[side])}")
    sections = {
        "inputs": [line for change in diff["inputs"] for line in _file(change)],
        "settings": [_setting(change) for change in diff["settings"]],
        "the study's own models": [line for change in diff["models"] for line in _file(change)],
        "software": [f"{each['key']}: {each['old']} -> {each['new']}" for each in diff["versions"]],
    }
    for name, lines in sections.items():
        _section(name.capitalize(), lines)
    for way, messages in diff["warnings"].items():
        _section(f"Warnings that {way}", messages)
    same = [name for name, lines in sections.items() if not lines]
    if not any(diff["warnings"].values()):
        same.append("warnings")
    if same:
        say(f"\nNo change in: {', '.join(same)}.")
    _results(diff)
    _section("Not compared", diff["not_compared"])


def _section(title: str, lines: Sequence[str]) -> None:
    if lines:
        say(f"\n{title}\n" + textwrap.indent("\n".join(lines), "  "))


def _build(build: Record) -> str:
    notes = [build["study"], f"{build['started_at']:%Y-%m-%d %H:%M} UTC", f"{build['draws']} draws"]
    notes += ["SIMULATED data"] * build["is_simulated"] + ["FAILED"] * (build["status"] == "failed")
    return f"build {build['run_id']} in {build['warehouse']} ({'; '.join(notes)})"


def _file(change: Record) -> list[str]:
    files = [file for file in (change["old"], change["new"]) if file]

    def shown(values: Sequence[Any]) -> str:
        texts = (
            "unknown" if each is None else f"{each:,}" if isinstance(each, int) else each for each in values
        )
        return " -> ".join(dict.fromkeys(texts))

    heading = f"{change['change']}: {shown([file['path'] for file in files])}"
    sha256 = f"sha256 {shown([file['sha256'][:12] for file in files])}"
    if "input_table" not in files[0]:
        return [f"{heading}, {sha256}"]
    rows, used = (shown([file[name] for file in files]) for name in ("row_count", "rows_used"))
    lines = [f"{heading} ({files[0]['input_table']})", f"  {sha256}; rows {rows}; used {used}"]
    aside = [file["rows_set_aside"] for file in files]
    for reason in sorted({reason for each in aside for reason in each or ()}):
        counts = [None if each is None else each.get(reason, 0) for each in aside]
        lines.append(f"  set aside {shown(counts)}: {reason}")
    return lines


def _setting(change: Record) -> str:
    old, new = (
        "(not set)" if change[side] is None else json.dumps(_as_written(change[side]), ensure_ascii=False)
        for side in ("old", "new")
    )
    return f"{change['key']}: {old} -> {new}"


def _as_written(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_written(each) for key, each in value.items() if each not in (None, {}, [])}
    return [_as_written(each) for each in value] if isinstance(value, list) else value


def _results(diff: Record) -> None:
    results = diff["results"]
    if not results:
        say(
            "\nNo results were compared."
            if diff["results_differ"] is None
            else "\nNeither build has results."
        )
        return
    origin = ", from SIMULATED data" if diff["old"]["is_simulated"] or diff["new"]["is_simulated"] else ""
    what = "headline estimates" if diff["compared"] == "headlines" else "estimates in the main marts"
    if not diff["results_differ"]:
        total = sum(each["estimates"] for each in results)
        say(f"\nNothing moved: all {total:,} {what} are the same, with their intervals{origin}.")
        return
    _section(f"Results: {what}{origin}", [_counted(result) for result in results])
    for mart in MARTS:
        changed = [each for each in results if each["mart"] == mart.name and any(each["counts"].values())]
        merged = ", ".join(mart.merged) if diff["compared"] == "headlines" else ""
        _details(changed, f" ({_SUMMARIES[str(mart.summary)]} over {merged})" if merged else "")


def _counted(result: Record) -> str:
    counts = [f"{count:,} {_COUNTS[kind]}" for kind, count in result["counts"].items() if count]
    name = f"{result['mart']}.{result['metric']}"
    return f"{name}: of {result['estimates']:,}, {', '.join(counts) or 'none changed'}"


def _details(results: list[Record], note: str) -> None:
    """Each kind of change is listed for the first of the mart's metrics that has it."""
    for kind, words in _COUNTS.items():
        if not (result := next((each for each in results if each["counts"][kind]), None)):
            continue
        name = f"{result['mart']}.{result['metric']}{note}"
        if kind != "moved":
            _table(f"{name}: the largest that {words}", result[kind])
            continue
        absolute, relative = result["largest_absolute"], result["largest_relative"]
        _table(f"{name}: the largest moves", absolute)
        if any(row not in absolute for row in relative):
            small = f" (without {result['moves_from_less']:,} from under {result['least_base']:g})"
            _table(f"{name}: the largest relative moves{small * bool(result['moves_from_less'])}", relative)


def _table(title: str, rows: list[Record]) -> None:
    keys = [key for key in _SHOWN_KEYS if any(row.get(key) is not None for row in rows)]
    # What all the rows share is said once.
    shared = [key for key in keys if len({row[key] for row in rows}) == 1]
    columns = {key.capitalize(): [_label(row[key]) for row in rows] for key in keys if key not in shared}
    columns |= {side.capitalize(): [_estimate(row, side) for row in rows] for side in ("old", "new")}
    columns["Change"] = [_change(row) for row in rows]
    columns["Lacks"] = [_lacks(row) for row in rows]
    columns = {name: cells for name, cells in columns.items() if any(cells)}
    labels = (f"level {_label(rows[0][key])}" if key == "level" else _label(rows[0][key]) for key in shared)
    say(f"\n{title}" + (f"\n{'; '.join(labels)}" if shared else "") + "\n")
    show_rows(list(columns), list(zip(*columns.values(), strict=True)))


def _label(value: Any) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def _estimate(row: Record, side: str) -> str:
    if not (estimate := row[side]):
        return ""
    figures = _figures(row)
    val, lower, upper = (estimate[part] for part in ("val", "lower", "upper"))
    interval = "" if None in (lower, upper) else f" ({rounded(lower, figures)} to {rounded(upper, figures)})"
    return rounded(val, figures) + interval


def _figures(row: Record) -> int:
    """Three, or as many as it takes for two estimates that differ to look different."""
    if not (row["old"] and row["new"]):
        return 3
    for part in ("val", "lower", "upper"):
        old, new = row["old"][part], row["new"][part]
        if None not in (old, new) and not math.isclose(old, new, rel_tol=1e-6):
            return next((n for n in range(3, 7) if rounded(old, n) != rounded(new, n)), 7)
    return 3


def _change(row: Record) -> str:
    if not row["change"] or math.isclose(row["old"]["val"], row["new"]["val"], rel_tol=1e-6):
        return ""
    sign = "+" if row["change"] > 0 else ""
    share = "" if row["relative_change"] is None else f" ({sign}{rounded(100 * row['relative_change'])}%)"
    return sign + rounded(row["change"]) + share


def _lacks(row: Record) -> str:
    lacks = [row[side]["lacks"] for side in ("old", "new") if row[side]]
    return " -> ".join(dict.fromkeys(each or "nothing" for each in lacks)) if any(lacks) else ""
