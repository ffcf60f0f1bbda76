"""Reading a user's YAML, within limits and without letting one key hide another."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import yaml

from burdenhouse.intake import limits
from burdenhouse.problems import InputError, Problem

_SHORTEN = "Keep data in the input tables, and only settings here."


@dataclass
class _Open:
    """A list or mapping whose end has not yet come."""

    anchor: str | None
    is_mapping: bool
    values_before: int
    children: int = 0
    depth: int = 1
    lines_of_keys: dict[str, int] = field(default_factory=dict)


def read_yaml(path: Path, name: str) -> Any:
    limits.check(name, "bytes", path.stat().st_size, limits.YAML_BYTES, _SHORTEN)
    content = path.read_bytes()
    try:
        _check_shape(content, name)
        return yaml.safe_load(content)
    except (yaml.YAMLError, ValueError) as error:  # An impossible date is a ValueError.
        mend = "Save it as UTF-8." if isinstance(error, yaml.reader.ReaderError) else "Correct it."
        details = tuple(str(error).splitlines())
        raise InputError([Problem(name, "this is not valid YAML.", mend, details)]) from None


def _check_shape(content: bytes, name: str) -> None:
    """From the stream of events, so that nothing is built and no alias is written out."""
    stack = [_Open(None, is_mapping=False, values_before=0)]
    sizes_and_depths: dict[str | None, tuple[int, int]] = {}
    values = 0
    for event in yaml.parse(content, yaml.SafeLoader):
        line = event.start_mark.line + 1 if event.start_mark else 0
        parent, depth = stack[-1], 0
        place = f"{name}, line {line}"
        if isinstance(event, yaml.CollectionEndEvent):
            depth = stack.pop().depth
            sizes_and_depths[parent.anchor] = values - parent.values_before, depth
        elif isinstance(event, yaml.NodeEvent):
            if parent.is_mapping and parent.children % 2 == 0 and isinstance(event, yaml.ScalarEvent):
                _note_key(parent, event.value, line, name)
            parent.children += 1
            size = 1
            if isinstance(event, yaml.AliasEvent):
                if any(event.anchor == outer.anchor for outer in stack):
                    raise InputError([Problem(place, f"*{event.anchor} holds itself.", "Write it out.")])
                size, depth = sizes_and_depths.get(event.anchor, (1, 0))
            elif isinstance(event, yaml.CollectionStartEvent):
                stack.append(_Open(event.anchor, isinstance(event, yaml.MappingStartEvent), values))
            values += size
        stack[-1].depth = max(stack[-1].depth, depth + 1)
        limits.check(place, "levels of nesting", len(stack) - 1 + depth, limits.YAML_DEPTH, _SHORTEN)
        limits.check(place, "values, with aliases written out", values, limits.YAML_VALUES, _SHORTEN)


def _note_key(mapping: _Open, key: str, line: int, name: str) -> None:
    if key in mapping.lines_of_keys and key != "<<":
        rule = f"the key {key!r} is also on line {mapping.lines_of_keys[key]}, and one would be lost."
        raise InputError([Problem(f"{name}, line {line}", rule, "Keep one, or merge the two.")])
    mapping.lines_of_keys[key] = line
