"""The SQL that follows one link, forwards or backwards."""

import re
from collections.abc import Mapping

from burdenhouse.trace.graph import KEY_TYPES, Link, Mart, Role, Step
from burdenhouse.trace.relations import as_query

#: A chain is a number with a digit for each of its labels, which is far quicker to carry than their text.
LABEL_BITS, MOST_LABELS = 7, 16

#: What a node carries beside its keys.
_BEARING = {"role": "integer", "is_exact": "boolean", "is_borrowed": "boolean"}
_PATH = {"chain": "hugeint", "branch_id": "integer", "subject_id": "integer"}
#: In front of a subquery, with `AS_NODES` after it. The planner cannot tell how few nodes a trace has,
#: and would hash the far larger tables that they are joined to. It takes one list to be one row.
SEEMING_FEW = "select unnest(nodes, recursive := true) from (select list(node) as nodes from "
AS_NODES = " as node)"
CLOSING = f")){AS_NODES})"
AT_A_ROW = "0, true, false"


def from_mart(mart: Mart) -> str:
    """The chosen rows' nodes, with no chain yet."""
    bearing = f"{Role.ESTIMATE:d}, {mart.exact}, false"
    return f"union all select {mart.ids}, {bearing}, 0, null, null from chosen as mart {mart.joins}"


def opening(step: Step, is_forwards: bool) -> str:
    """It fixes the columns' names and types. Each link then adds its `union all`."""
    types = {key: KEY_TYPES.get(key, "integer") for key in step.keys.split()}
    types |= _BEARING | (_PATH if is_forwards else {})
    columns = ", ".join(f"null::{kind} as {name}" for name, kind in types.items())
    nodes = f"select distinct * from (select {columns} where false"
    return f", at_{step.name} as materialized ({SEEMING_FEW}({nodes}"


def forwards(link: Link, steps: Mapping[str, Step], label_numbers: Mapping[str, int]) -> str:
    on, to = columns_of(link.on), columns_of(link.to)
    keys = [f"link.{to[key]}" if key in to else f"node.{key}" for key in steps[link.end].keys.split()]
    chain = f"(node.chain << {LABEL_BITS}) + {label_numbers[link.label]}" if link.label else "node.chain"
    path = [chain, link.risk or "node.branch_id", link.subject or "node.subject_id"]
    joins = [_join(link.through, "link", {f"node.{key}": column for key, column in on.items()})]
    return _select([*keys, *_bearing(link, "node"), *path], f"at_{link.start} as node", joins, link.where)


def backwards(link: Link, steps: Mapping[str, Step], domains: Mapping[str, str]) -> str:
    start, on, to = steps[link.start], columns_of(link.on), columns_of(link.to)
    carried = [key for key in steps[link.end].keys.split() if key not in to]
    known = {key: f"link.{column}" for key, column in on.items()} | {key: f"later.{key}" for key in carried}
    matched = to | {key: on[key] for key in carried if key in on}
    joins = [_join(link.through, "link", {f"later.{key}": column for key, column in matched.items()})]
    if start.among and (among := columns_of(start.among.keys)).keys() - known.keys():
        fixed = {known[key]: column for key, column in among.items() if key in known}
        joins.append(_join(start.among.relation, "among", fixed))
        known = {key: f"among.{column}" for key, column in among.items()} | known
    for key in start.keys.split():
        if key not in known:
            joins.append(_join(domains[key], f"any_{key}", {}))
            known[key] = f"any_{key}.{key}"
    columns = [*(known[key] for key in start.keys.split()), *_bearing(link, "later")]
    query = _select(columns, f"at_{link.end} as later", joins, link.where)
    return re.sub(r"\bnode\.(\w+)", lambda key: known[key[1]], query)


def columns_of(keys: str) -> dict[str, str]:
    return {each.partition("=")[0]: each.rpartition("=")[2] for each in keys.split()}


def _bearing(link: Link, node: str) -> list[str]:
    return [
        f"{node}.role" if link.role == Role.ESTIMATE else f"greatest({node}.role, {link.role:d})",
        f"{node}.is_exact" if link.exact == "true" else f"{node}.is_exact and ({link.exact})",
        f"{node}.is_borrowed" if link.borrowed == "false" else f"{node}.is_borrowed or ({link.borrowed})",
    ]


def _join(relation: str, alias: str, matched: Mapping[str, str]) -> str:
    if not relation:
        return ""
    conditions = " and ".join(f"{value} = {alias}.{column}" for value, column in matched.items())
    source = relation if len(relation.split()) == 1 else f"({as_query(relation)})"
    return f"inner join {source} as {alias} on {conditions}" if matched else f"cross join {source} as {alias}"


def _select(columns: list[str], source: str, joins: list[str], where: str) -> str:
    conditions = [] if where == "true" else ["where", where]
    return " ".join(["union all select", ", ".join(columns), "from", source, *joins, *conditions])
