"""Adding a study's own places, causes, risks and spellings to the hierarchies."""

from collections.abc import Callable
from typing import Any

from burdenhouse.intake.labels import UnreadableError, fold
from burdenhouse.intake.names import Hierarchy

Row = dict[str, Any]
#: Takes the record ids at fault, the rule and the mend.
Report = Callable[[list[int], str, str], None]


def add_members(hierarchy: Hierarchy, rows: list[Row], report: Report) -> list[Row]:
    """Add the rows to the hierarchy, and return the sound ones under their standard names."""
    kind = hierarchy.kind
    built_in_parents = dict(hierarchy.parents)
    spelling: dict[str, str] = {}
    for row in sorted(rows, key=lambda row: row[kind]):
        label = row[kind]
        known = hierarchy.built_in(label)
        # A place that shares its name with several built-in ones is the study's own.
        row[kind] = spelling.setdefault(fold(label), next(iter(known)) if len(known) == 1 else label)
        if row[kind] not in built_in_parents:
            hierarchy.define(label, row[kind])

    first_rows: dict[str, Row] = {}
    for row in rows:
        try:
            row["parent"] = hierarchy.read(row["parent"])
        except UnreadableError as error:
            report([row["record_id"]], error.rule, error.mend)
            row["parent"] = None
            continue
        member, first = row[kind], first_rows.setdefault(row[kind], row)
        if {**first, "record_id": 0} != {**row, "record_id": 0}:
            rule = f"{kind} {member!r} is listed twice, differently."
            report([first["record_id"], row["record_id"]], rule, "Keep one, or give each its own name.")
        elif row is not first:
            row["set_aside"] = "duplicate"
        elif kind != "risk" and built_in_parents.get(member, row["parent"]) != row["parent"]:
            rule = f"{kind} {member!r} is built in, under {built_in_parents[member]!r}."
            mend = f"Remove the row, or give yours another name, such as '{member} ({row['parent']})'."
            report([row["record_id"]], rule, mend)
            row["parent"] = None
        else:
            hierarchy.parents[member] = row["parent"]

    looped = [row for row in rows if row["parent"] and _is_own_ancestor(hierarchy.parents, row[kind])]
    if looped:
        rule = f"these {kind}s are their own ancestors: {', '.join(row[kind] for row in looped)}."
        report([row["record_id"] for row in looped], rule, "Give one of them a parent outside the loop.")
    unsound = {row["record_id"] for row in looped}
    return [row for row in rows if row["parent"] and row["record_id"] not in unsound]


def add_aliases(hierarchies: dict[str, Hierarchy], rows: list[Row], report: Report) -> list[Row]:
    meanings: dict[tuple[str, str], Row] = {}
    for row in rows:
        try:
            row["name"] = hierarchies[row["kind"]].read(row["name"])
        except UnreadableError as error:
            report([row["record_id"]], error.rule, error.mend)
            continue
        first = meanings.setdefault((row["kind"], fold(row["alias"])), row)
        if first["name"] != row["name"]:
            rule = f"{row['alias']!r} is matched to both {first['name']!r} and {row['name']!r}."
            report([first["record_id"], row["record_id"]], rule, "Keep one.")
    for row in meanings.values():
        hierarchies[row["kind"]].define(row["alias"], row["name"])
    return rows


def _is_own_ancestor(parents: dict[str, str], member: str) -> bool:
    ancestor = member
    for _ in parents:
        ancestor = parents.get(ancestor, "")
        if ancestor in (member, ""):
            break
    return ancestor == member
