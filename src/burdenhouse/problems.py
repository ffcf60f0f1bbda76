"""Private, but for the exceptions that `burdenhouse` exports. What can go wrong, in users' terms."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

_MOST_RANGES = 8


@dataclass(frozen=True)
class Problem:
    """Where the fault is, the rule that it breaks, and how to mend it."""

    place: str
    rule: str
    mend: str
    details: tuple[str, ...] = ()

    def __str__(self) -> str:
        heading = f"{self.place}: {self.rule}" if self.place else self.rule[0].upper() + self.rule[1:]
        return "\n".join([heading, *(f"    {detail}" for detail in self.details), f"  {self.mend}"])


class InputError(Exception):
    """The study's inputs or settings are at fault. `problems` lists every fault that was found."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__(problems)
        self.problems = tuple(problems)

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.problems))


class StudyBusyError(Exception):
    """Another build holds the study, or a program keeps its warehouse from being replaced."""


def name_rows(file: str, rows: Iterable[int], count: int | None = None) -> str:
    """`exposure.csv, rows 3, 14-16`. `count` is how many there are in all, if `rows` is a sample."""
    ranges: list[list[int]] = []
    listed = sorted(set(rows))
    for row in listed:
        if ranges and row == ranges[-1][1] + 1:
            ranges[-1][1] = row
        else:
            ranges.append([row, row])
    shown = ranges[:_MOST_RANGES]
    text = ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in shown)
    total = count or len(listed)
    others = total - sum(last - first + 1 for first, last in shown)
    return f"{file}, row{'s' if total > 1 else ''} {text}" + (f" and {others:,} more" if others else "")


def first_few(details: Collection[str], most: int) -> tuple[str, ...]:
    """A problem's details, with a count in place of those past `most`."""
    others = len(details) - most
    return (*list(details)[:most], *([f"and {others:,} more"] if others > 0 else []))


def suggest(word: str, known: Iterable[str]) -> str:
    """` Nearest known: 'a', 'b'.`, or nothing if none is near."""
    from rapidfuzz import fuzz, process, utils

    choices = list(known)
    scored = process.extract(word, choices, scorer=fuzz.WRatio, processor=utils.default_process, limit=25)
    # WRatio rewards any shared word, so spelling breaks its many ties.
    ranked = sorted(scored, key=lambda hit: -(hit[1] + fuzz.ratio(word.lower(), hit[0].lower())))
    nearest = [repr(name) for name, score, _ in ranked[:3] if score >= 50]
    return f" Nearest known: {', '.join(nearest)}." if nearest else ""
