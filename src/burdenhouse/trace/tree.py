"""A trace as a tree of text. What would be too long to read is folded."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Row = dict[str, Any]
_MOST_OPEN_RISKS, _MOST_RANGES, _MOST_VALUES = 4, 6, 4
_ROLES = {"denominator": "for the PAF's denominator", "rate": "for the rate", "interval": "for the interval"}
#: Columns that describe a row's place in a hierarchy or a file, and so are no result.
_UNSHOWN = (
    *("iso3", "location_level", "risk_level", "cause_level", "age_start", "age_end"),
    *("is_simulated", "is_complete", "record_id"),
)


@dataclass
class _Node:
    lines: list[str] = field(default_factory=list)
    children: dict[str, "_Node"] = field(default_factory=dict)

    def at(self, labels: Sequence[str]) -> "_Node":
        return self.children.setdefault(labels[0], _Node()).at(labels[1:]) if labels else self

    def drawn(self, indent: str = "") -> Iterator[str]:
        entries = [*((line, _Node()) for line in self.lines), *self.children.items()]
        for position, (text, child) in enumerate(entries, start=1):
            is_last = position == len(entries)
            yield f"{indent}{'└─' if is_last else '├─'} {text}"
            yield from child.drawn(indent + ("   " if is_last else "│  "))


def tree(trace: Row, unfolded: bool = False) -> list[str]:
    build, keys = trace["build"], trace["keys"]
    simulated = ", from SIMULATED data" if build["is_simulated"] else ""
    root, folded = _root(trace, unfolded)
    notes = [
        text
        for text, is_needed in (
            ("[borrowed]: of other places, or lent through a model.", _any(trace, "is_borrowed", True)),
            (
                "[possible]: it was read, but may have no effect on this number.",
                _any(trace, "is_exact", False),
            ),
            ("Name one risk to open it, or add --unfold. --json has every row.", folded),
        )
        if is_needed
    ]
    return [
        f"marts.{trace['mart']}: {', '.join(str(value) for value in keys.values() if value is not None)}",
        f"Build {build['run_id']} of {build['study']}, {str(build['finished_at'])[:16]} UTC{simulated}",
        "",
        *_results({name: value for name, value in trace["row"].items() if name not in keys}),
        *(root.drawn() if trace["sources"] else ["It rests on no row."]),
        *(["", *notes] if notes else []),
        "",
        "Files",
        *(line for file in trace["files"] for line in _file(file)),
        "",
        "Settings",
        *_settings(trace["settings"]),
    ]


def _root(trace: Row, unfolded: bool) -> tuple[_Node, bool]:
    """The tree, and whether its risks were folded."""
    totals = {each["risk"]: each for each in trace["risks"]}
    risks = list(dict.fromkeys([*totals, *(each["risk"] for each in trace["sources"] if each["risk"])]))
    titles = {
        risk: ": ".join([risk, *filter(None, ["; ".join(_results(totals.get(risk, {})))])]) for risk in risks
    }
    is_folded = len(risks) > _MOST_OPEN_RISKS and not unfolded
    root = _Node()
    for risk in (None, *risks):
        own_values, own_sources = (
            [each for each in trace[part] if each["risk"] == risk] for part in ("values", "sources")
        )
        if risk and is_folded:
            paths = sorted({each["path"] for each in own_sources})
            root.at([titles[risk]]).lines.append(", ".join(paths))
            continue
        node = root.at([titles[risk]] if risk else [])
        about = risk or trace["keys"].get("risk") or trace["keys"].get("cause")
        for each in own_sources:
            node.at(each["chain"].split(" > "))
        for each in own_values:
            labels = each["chain"].split(" > ") if each["chain"] else []
            node.at(labels).lines += [_about(each, about) + line for line in _values(each, trace["keys"])]
        for each in own_sources:
            node.at(each["chain"].split(" > ")).lines.append(_about(each, about) + _source(each, unfolded))
    return root, is_folded


def _any(trace: Row, flag: str, value: bool) -> bool:
    return any(each[flag] == value for each in trace["sources"])


def _about(entry: Row, known: str | None) -> str:
    return "" if entry["subject"] in (None, known) else f"{entry['subject']}: "


def _results(row: Mapping[str, Any]) -> Iterator[str]:
    for name, value in row.items():
        is_bound = name in ("lower", "upper") or name.endswith(("_lower", "_upper"))
        if value is not None and name not in (*_UNSHOWN, "risk") and not is_bound:
            prefix = "" if name == "val" else f"{name}_"
            yield f"{name} {_estimate(value, row.get(f'{prefix}lower'), row.get(f'{prefix}upper'))}"


def _estimate(value: Any, lower: float | None, upper: float | None) -> str:
    return _number(value) + ("" if lower is None else f" ({_number(lower)} to {_number(upper)})")


def _number(value: Any) -> str:
    if isinstance(value, list):
        return f"[{len(value):,} values]"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return str(value)


def _values(kind: Row, keys: Row) -> Iterator[str]:
    if kind["count"] > _MOST_VALUES:
        ends = dict.fromkeys(_number(kind[end]) for end in ("lowest", "highest"))
        yield f"{kind['quantity']} {' to '.join(ends)}, in {kind['count']:,} values"
        return
    for each in kind["values"]:
        labels = [each[name] for name in ("location", "year", "sex")] + [_ages(each)]
        labels += [each[name] for name in ("cause", "measure", "category")]
        labels += [None if each["level"] is None else f"at {_number(each['level'])}"]
        shown = ", ".join(str(label) for label in labels if label is not None and label not in keys.values())
        estimate = _estimate(each["val"], each["lower"], each["upper"])
        yield f"{kind['quantity']} {estimate}" + (f" for {shown}" if shown else "")


def _ages(value: Row) -> str | None:
    start, end = value["age_start"], value["age_end"]
    if start is None or (start, end) == (0, 125):
        return None
    if start % 1 or end % 1:
        return f"ages {start:.3g} to {end:.3g}"
    return f"{start:g}+" if end == 125 else f"{start:g}" if end == start + 1 else f"{start:g}-{end - 1:g}"


def _source(source: Row, unfolded: bool) -> str:
    ranges = source["rows"] if unfolded else source["rows"][:_MOST_RANGES]
    others = source["row_count"] - sum(last - first + 1 for first, last in ranges)
    rows = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in ranges)
    marks = [
        _ROLES.get(source["role"]),
        "borrowed" if source["is_borrowed"] else None,
        None if source["is_exact"] else "possible",
    ]
    return "".join(
        [
            f"{source['path']}, row{'s' if source['row_count'] > 1 else ''} {rows}",
            f" and {others:,} more" if others else "",
            f" ({'; '.join(source['row_citations'])})" if 0 < len(source["row_citations"]) <= 2 else "",
            *(f" [{mark}]" for mark in marks if mark),
        ]
    )


def _file(file: Row) -> Iterator[str]:
    kind = "built in" if file["is_built_in"] else file["input_table"]
    rows = f"{file['row_count']:,} row{'s' if file['row_count'] > 1 else ''}"
    yield f"  {file['path']} ({kind}{', SIMULATED' if file['is_simulated'] else ''}): {rows}"
    yield f"    SHA-256 {file['sha256']}"
    yield f"    {file['citation'] or 'No citation: give it one under `sources` in study.yml.'}"
    if where := [file[name] for name in ("url", "licence") if file[name]]:
        yield f"    {'; '.join(where)}"


def _settings(settings: Row) -> Iterator[str]:
    for name, value in settings.items():
        is_rules = isinstance(value, list) and value and isinstance(value[0], dict)
        for each in value if is_rules else [value] * (value is not None):
            yield f"  {name}: {json.dumps(each, ensure_ascii=False)}"
