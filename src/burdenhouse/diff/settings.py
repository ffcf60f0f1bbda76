"""Two builds' settings and versions, compared key by key."""

from collections.abc import Iterator
from typing import Any

# What names an entry of a list, so that one put in front of others does not seem to change them all.
_NAMING = ("name", "path", "risk", "cause")


def changes(old: dict[str, Any], new: dict[str, Any]) -> list[dict[str, Any]]:
    return list(_changes("", old, new))


def changed_versions(old: dict[str, str], new: dict[str, str]) -> list[dict[str, Any]]:
    """One that only a later release records is no change."""
    return [each for each in changes(old, new) if each["old"] and each["new"]]


def _changes(key: str, old: Any, new: Any) -> Iterator[dict[str, Any]]:
    if old == new:
        return
    if isinstance(old, dict) and isinstance(new, dict):
        for name in {**new, **old}:
            yield from _changes(f"{key}.{name}" if key else name, old.get(name), new.get(name))
    elif _is_entries(old) and _is_entries(new):
        olds, news = _by_name(old), _by_name(new)
        for name in {**news, **olds}:
            yield from _changes(f"{key}[{name}]", olds.get(name), news.get(name))
        # Rules apply in turn, so their order is a setting too.
        before, after = [name for name in olds if name in news], [name for name in news if name in olds]
        if before != after:
            yield {"key": f"{key} (order)", "old": before, "new": after}
    else:
        yield {"key": key, "old": old, "new": new}


def _is_entries(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(entry, dict) for entry in value)


def _by_name(entries: list[dict[str, Any]]) -> dict[str, dict[str, Any]]:
    named: dict[str, dict[str, Any]] = {}
    for entry in entries:
        name = first = ", ".join(str(entry[key]) for key in _NAMING if entry.get(key)) or "all"
        number = 1
        while name in named:
            number += 1
            name = f"{first} #{number}"
        named[name] = entry
    return named
