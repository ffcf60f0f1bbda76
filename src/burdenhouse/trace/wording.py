"""Numbers, values and rows of a trace, in words."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePosixPath
from typing import Any

from burdenhouse.warehouse.rows import Row

_MOST_RANGES, _MOST_VALUES, _MOST_CITATIONS, _LONGEST_PATH = 4, 4, 1, 44
_OLDEST = 125
_AMOUNTS = ("val", "lower", "upper", "level", "per", "sd")


def number(value: Any) -> str:
    if isinstance(value, list):
        return counted(len(value), "value")
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return str(value)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def estimate(row: Row, name: str) -> str:
    """With its interval, if it has one."""
    lower, upper = (row.get(bound if name == "val" else f"{name}_{bound}") for bound in ("lower", "upper"))
    is_certain = lower is None or upper is None or number(lower) == number(upper) == number(row[name])
    return number(row[name]) + ("" if is_certain else f" ({number(lower)} to {number(upper)})")


def risk_title(risk: str, total: Row | None) -> str:
    if total is None:
        return risk
    if total["number"] is None:
        rate = total["rate_per_100k"]
        return f"{risk}: {'not known' if rate is None else f'{number(rate)} per 100,000'}"
    paf = "" if total["paf"] is None else f", PAF {number(total['paf'])}"
    return f"{risk}: {estimate(total, 'number')}{paf}"


def values(kind: Row, keys: Row, is_unfolded: bool) -> Iterator[str]:
    """Each value of one kind, or their range. What the traced row's `keys` say is not said again."""
    listed = kind["values"] or []
    labels = [
        [label for label in _labels(each) if label not in (None, "Both", *keys.values())] for each in listed
    ]
    if len({tuple(each[name] for name in _AMOUNTS) for each in listed}) == 1:
        yield _value(listed[0], [label for label in labels[0] if all(label in each for each in labels)])
    elif listed and (is_unfolded or len(listed) <= _MOST_VALUES):
        yield from map(_value, listed, labels)
    elif kind["lowest"] == kind["highest"]:
        yield number(kind["lowest"])
    else:
        yield f"{number(kind['lowest'])} to {number(kind['highest'])}, in {counted(kind['count'], 'value')}"


def _value(value: Row, labels: Sequence[Any]) -> str:
    parts = ["not known" if value["val"] is None else estimate(value, "val")]
    for name, words in (("per", "per"), ("level", "at a level of"), ("sd", "with SD")):
        parts += [] if value[name] is None else [f"{words} {number(value[name])}"]
    return " ".join(parts) + (f" for {', '.join(map(str, labels))}" if labels else "")


def _labels(value: Row) -> list[Any]:
    people = [value["location"], value["year"], value["sex"], _ages(value)]
    return [*people, value["cause"], value["measure"], value["category"]]


def _ages(value: Row) -> str | None:
    start, end = value["age_start"], value["age_end"]
    if start is None or (start, end) == (0, _OLDEST):
        return None
    if (start, end) == (0, 1):
        return "<1"
    if start % 1 or end % 1:
        return f"{round(start * 365)}-{round(end * 365) - 1} days"
    if end == _OLDEST:
        return f"{start:g}+"
    return f"age {start:g}" if end == start + 1 else f"{start:g}-{end - 1:g}"


def rows(ranges: Sequence[list[int]], citations: Collection[str], is_unfolded: bool) -> str:
    """The ranges may overlap."""
    joined: list[list[int]] = []
    for first, last in sorted(ranges):
        if joined and first <= joined[-1][1] + 1:
            joined[-1][1] = max(last, joined[-1][1])
        else:
            joined.append([first, last])
    shown = joined if is_unfolded else joined[:_MOST_RANGES]
    others = sum(last - first + 1 for first, last in joined[len(shown) :])
    text = "row " if joined[0][0] == joined[-1][1] else "rows "
    text += ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in shown)
    text += f" and {others:,} more" if others else ""
    is_cited = citations and (is_unfolded or len(citations) <= _MOST_CITATIONS)
    return f"{text} ({'; '.join(sorted(citations))})" if is_cited else text


def short_names(paths: Sequence[str]) -> dict[str, str]:
    """A long path goes by its last part, if no other file does."""
    names = {path: PurePosixPath(path).name for path in paths}
    uses = Counter(names.values())
    return {
        path: name if len(path) > _LONGEST_PATH and uses[name] == 1 else path for path, name in names.items()
    }
