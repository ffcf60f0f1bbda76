"""Users' text in Markdown, where it must stay text."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

# An underscore inside a word marks nothing.
_MARKUP = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])|^[#+-]")
_MOST_NAMED = 30


def plain(text: Any) -> str:
    return _MARKUP.sub(lambda found: f"\\{found[0]}", " ".join(str(text).split()))


def sentence(text: Any) -> str:
    return plain(text).removesuffix(".") + "."


def listed(names: Iterable[Any]) -> str:
    """With semicolons between them, since names have commas."""
    every = list(names)
    others = len(every) - _MOST_NAMED
    return "; ".join(map(plain, every[:_MOST_NAMED])) + (f"; and {others:,} more" if others > 0 else "")


def table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> str:
    lines = [header, ["---"] * len(header), *([_cell(value) for value in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def document(title: str, heading: Iterable[str], paragraphs: Iterable[str]) -> str:
    return "\n\n".join([f"# {title}", *map(plain, heading), *filter(None, paragraphs)]) + "\n"


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return f"{value:,}" if isinstance(value, int) else f"{value:.3g}"
    return "" if value is None else plain(value)
