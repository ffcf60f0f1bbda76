"""Reading IHME's hierarchies of locations, causes and risks, whose rows name their parents by id."""

from dataclasses import dataclass, field

from burdenhouse.intake.headers import loose
from burdenhouse.intake.labels import fold
from burdenhouse.intake.margins import filled_batches
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.opened_table import Table
from burdenhouse.intake.text_files import ragged_problem
from burdenhouse.problems import InputError, Problem, name_rows

_PREFIXES = {"location": "location", "cause": "cause", "risk": "rei"}


@dataclass
class Members:
    """By row number: those that the file adds, each with its parent's id, and why each other adds nothing."""

    added: dict[int, tuple[str, str]] = field(default_factory=dict)
    set_aside: dict[int, str] = field(default_factory=dict)


def hierarchy_kind(table: Table) -> str | None:
    """What the table is a hierarchy of, if it has IHME's headers."""
    headers = set(map(loose, table.header))
    for kind, prefix in _PREFIXES.items():
        if {f"{prefix}_id", f"{prefix}_name", "parent_id"} <= headers and "parent" not in headers:
            return kind
    return None


def read_hierarchy(name: str, table: Table, hierarchy: Hierarchy) -> Members:
    """The built-in members stay as they are. All ids become known, so that downloads may go by them."""
    rows = _rows(name, table, _PREFIXES[hierarchy.kind])
    children: dict[str, list[tuple[int, str, str]]] = {}
    for number, gbd_id, label, parent_id in rows:
        children.setdefault(parent_id, []).append((number, gbd_id, label))
    members = Members(set_aside={number: "outside the hierarchy" for number, *_ in rows})
    members.set_aside |= {number: "built in" for number, gbd_id, *_ in rows if hierarchy.by_id(gbd_id)}
    taken = set(map(fold, hierarchy.parents))
    # From the top down, so that what hangs from nothing known, or from itself, is never reached.
    parent_ids = [parent_id for parent_id in children if hierarchy.by_id(parent_id)]
    for parent_id in parent_ids:
        parent = hierarchy.by_id(parent_id)
        siblings = children.pop(parent_id, [])
        for number, gbd_id, label in siblings:
            if hierarchy.by_id(gbd_id) or hierarchy.is_overlapping(label, gbd_id):
                continue
            member = _built_in_under(parent, label, hierarchy)
            below = (_built_in_under(parent, child, hierarchy) for *_, child in children.get(gbd_id, []))
            if not member and any(below):
                # IHME has Brazil's states under regions. Beside the built-in states, these would count twice.
                members.set_aside[number] = "a group of built-in members"
                siblings += children.pop(gbd_id)
                continue
            namesakes = hierarchy.built_in(label)
            if member:
                members.set_aside[number] = "built in"
            else:
                member = f"{label} ({parent})" if namesakes or fold(label) in taken else label
                members.added[number] = member, parent_id
                taken.add(fold(member))
                del members.set_aside[number]
            hierarchy.identify(gbd_id, member, label)
            parent_ids.append(gbd_id)
    return members


def _built_in_under(parent: str | None, label: str, hierarchy: Hierarchy) -> str | None:
    return min(
        (name for name in hierarchy.built_in(label) if parent in hierarchy.ancestors(name)), default=None
    )


def _rows(name: str, table: Table, prefix: str) -> list[tuple[int, str, str, str]]:
    headers = list(map(loose, table.header))
    positions = [headers.index(header) for header in (f"{prefix}_id", f"{prefix}_name", "parent_id")]
    rows = [
        (int(number), gbd_id.removesuffix(".0"), label, parent_id.removesuffix(".0"))
        for numbers, text in filled_batches(table, positions)
        for number, gbd_id, label, parent_id in zip(
            numbers, *(text[position].to_pylist() for position in positions), strict=True
        )
    ]
    if table.ragged_rows:
        raise InputError([ragged_problem(name, table)])
    if faulty := [number for number, gbd_id, label, _ in rows if not gbd_id.isdigit() or not label]:
        rule = "a member of the hierarchy lacks its id or its name."
        raise InputError([Problem(name_rows(name, faulty), rule, "Fill it in, or remove the row.")])
    if table.guess and any(table.guess.other_readings(label) for _, _, label, _ in rows):
        rule = "the file is not UTF-8, and its code page is unclear."
        raise InputError(
            [Problem(name, rule, 'Save it as "CSV UTF-8", or give its `encoding` in study.yml.')]
        )
    return rows
