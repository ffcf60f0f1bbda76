"""Choosing the row that holds for a group of people."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, TypeVar

from burdenhouse.methods.bands import BOTH, OLDEST

AnyRow = TypeVar("AnyRow", bound=Mapping[str, Any])


class Group(NamedTuple):
    """People of one sex, or both, from age `start` up to `end`. One of the burden's groups has an `id`."""

    sex: str
    start: float
    end: float
    id: int = 0
    population: float | None = None

    @property
    def middle(self) -> float:
        """An open band's people are taken to be five years past its start, and all ages' to be 30."""
        return (
            (self.start + self.end) / 2 if self.end < OLDEST else max(self.start + 5, (self.start + 60) / 2)
        )

    @property
    def in_any_place(self) -> "Group":
        """Equal in all places, so that it can be a cache's key."""
        return Group(self.sex, self.start, self.end, self.id)


EVERYONE = Group(BOTH, 0, OLDEST)


def overlap(one: Group, other: Group) -> bool:
    is_same_sex = one.sex == other.sex or BOTH in (one.sex, other.sex)
    return is_same_sex and one.start < other.end and other.start < one.end


def covers(row: Mapping[str, Any], group: Group) -> bool:
    return row["sex"] in (group.sex, BOTH) and row["age_start"] <= group.start and group.end <= row["age_end"]


def most_specific(rows: Iterable[AnyRow], group: Group) -> list[AnyRow]:
    """The rows of the narrowest band that covers the group. One sex comes before both."""

    def rank(row: AnyRow) -> tuple[float, bool, float]:
        return row["age_end"] - row["age_start"], row["sex"] == BOTH, row["age_start"]

    covering = [row for row in rows if covers(row, group)]
    best = min(map(rank, covering), default=None)
    return [row for row in covering if rank(row) == best]


class RivalRowsError(Exception):
    def __init__(self, what: str, record_ids: list[int]) -> None:
        super().__init__(
            f"several {what} hold for the same people, and none is the most specific."
            " Add a row for the ages and sex that they share."
        )
        self.record_ids = record_ids


def undisputed(rows: Iterable[AnyRow], group: Group, what: str) -> list[AnyRow]:
    """As `most_specific`, but their band must lie inside every other's, as the SQL macro demands."""
    covering = [row for row in rows if covers(row, group)]
    if not (best := most_specific(covering, group)):
        return []
    band = Group(best[0]["sex"], best[0]["age_start"], best[0]["age_end"])
    if rivals := [row for row in covering if not covers(row, band)]:
        raise RivalRowsError(what, [row["record_id"] for row in (*best, *rivals) if row.get("record_id")])
    return best
