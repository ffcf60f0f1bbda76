"""Reading the names and ages in the entries of study.yml."""

from collections.abc import Mapping
from typing import Any

from burdenhouse.intake.labels import NotNeededError, UnreadableError, read_age
from burdenhouse.intake.names import Hierarchy
from burdenhouse.problems import Problem
from burdenhouse.study import SETTINGS_FILE


def with_standard_names(
    key: str, entries: list[dict[str, Any]], hierarchies: Mapping[str, Hierarchy], problems: list[Problem]
) -> list[tuple[str, dict[str, Any]]]:
    """Each entry whose risk and cause are known, with where it is."""
    sound = []
    for number, entry in enumerate(entries, start=1):
        place = f"{SETTINGS_FILE}, {key}, entry {number}"
        try:
            names = {
                kind: hierarchies[kind].read(entry[kind]) for kind in ("risk", "cause") if entry.get(kind)
            }
            sound.append((place, entry | names))
        except UnreadableError as error:
            problems.append(Problem(place, error.rule, error.mend))
    return sound


def read_ages(label: str) -> tuple[float, float]:
    try:
        return read_age(label)
    except NotNeededError:
        raise UnreadableError(f"{label!r} is not an age band.", "Write one such as 25+.") from None
