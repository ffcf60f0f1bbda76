"""Reads and packs the report's tables, with as much detail as there is room for."""

from dataclasses import dataclass, field

import pyarrow as pa
import pyarrow.compute as pc
from duckdb import DuckDBPyConnection

from burdenhouse.report.cuts import Cut
from burdenhouse.report.packing import pack
from burdenhouse.report.tables import TABLES, Table

# Characters of packed text, for a first guess. What is packed is then measured.
_PER_NUMBER, _PER_ROW = 2.7, 0.3
_LEFT_OUT = Cut("false", "left out", "everything")
NAMED = ("location", "risk", "cause")


@dataclass
class Content:
    table: Table
    #: The numbers and rows that are left after none of the table's cuts, after the first, and so on.
    counts: list[tuple[int, int]]
    cuts_made: int = 0
    #: The packed text by measure, or under "". None until it is read.
    parts: dict[str, str] | None = None
    #: The distinct places, risks, causes and years in it.
    labels: dict[str, list] = field(default_factory=dict)

    @property
    def size(self) -> float:
        return self.guess(self.cuts_made) if self.parts is None else sum(map(len, self.parts.values()))

    def guess(self, cuts_made: int) -> float:
        numbers, rows = self.counts[cuts_made]
        return _PER_NUMBER * numbers + _PER_ROW * rows

    @property
    def is_empty(self) -> bool:
        return self.counts[self.cuts_made][1] == 0

    def limits(self, words: dict[str, str]) -> list[str]:
        """What the reader must be told. A cut that took nothing away is no news."""
        if self.cuts_made and self.is_empty:
            return [_LEFT_OUT.says]
        cuts = self.table.cuts[: self.cuts_made]
        latest = {cut.topic: cut for at, cut in enumerate(cuts) if self.counts[at + 1] != self.counts[at]}
        return [cut.says.format(**words) for cut in latest.values()]


def read_contents(connection: DuckDBPyConnection, room: int) -> list[Content]:
    """Every table that has rows, in at most `room` characters. The largest for its weight gives way first."""
    contents = [Content(table, _counts(connection, table)) for table in TABLES]
    contents = [content for content in contents if not content.is_empty]
    _cut_to_fit(contents, room)
    # The last cut may have made room for some of those before it to be undone.
    for content in contents:
        while (
            content.cuts_made
            and _size(contents) - content.size + content.guess(content.cuts_made - 1) <= room
        ):
            content.cuts_made -= 1
    while unread := [content for content in contents if content.parts is None]:
        for content in unread:
            _read(connection, content)
        _cut_to_fit(contents, room)
    return contents


def _size(contents: list[Content]) -> float:
    return sum(content.size for content in contents)


def _cut_to_fit(contents: list[Content], room: int) -> None:
    while _size(contents) > room:
        largest = max(contents, key=lambda content: content.size / content.table.weight)
        largest.cuts_made += 1
        largest.parts = None


def _conditions(table: Table, cuts_made: int) -> tuple[str, str]:
    """SQL for the rows that stay, and for those of them that keep their intervals."""
    cuts = (*table.cuts, _LEFT_OUT)[:cuts_made]
    rows, bounded = (
        " and ".join(f"({cut.keeps})" for cut in cuts if cut.of_bounds == of_bounds) or "true"
        for of_bounds in (False, True)
    )
    return rows, bounded


def _counts(connection: DuckDBPyConnection, table: Table) -> list[tuple[int, int]]:
    numbers, bounds = (
        " + ".join(f'cast("{name}" is not null as integer)' for name in names.split()) or "0"
        for names in (table.numbers, table.bounds)
    )
    # Rows that fare alike under every cut are counted together, in one pass.
    fates = "".join(f"coalesce({cut.keeps}, false), " for cut in table.cuts)
    groups = connection.sql(
        f"select {fates} sum({numbers}), sum({bounds}), count(*) from ({table.query}) group by all"
    ).fetchall()
    counts = []
    for cuts_made in range(len(table.cuts) + 1):
        values = rows = 0
        for *kept, number_count, bound_count, row_count in groups:
            lost = [cut for cut, stays in zip(table.cuts[:cuts_made], kept, strict=False) if not stays]
            if row_count and all(cut.of_bounds for cut in lost):
                values += number_count + (0 if lost else bound_count)
                rows += row_count
        counts.append((values, rows))
    return [*counts, (0, 0)]


def _read(connection: DuckDBPyConnection, content: Content) -> None:
    table = content.table
    kept, bounded = _conditions(table, content.cuts_made)
    columns = [
        *(f'"{name}"' for name in table.labels.split()),
        *(f'cast("{name}" as double) as "{name}"' for name in table.numbers.split()),
        *(f'cast(if({bounded}, "{name}", null) as double) as "{name}"' for name in table.bounds.split()),
    ]
    rows = connection.sql(f"select {', '.join(columns)} from ({table.query}) where {kept}").to_arrow_table()
    content.labels = {name: _distinct(rows, name) for name in (*NAMED, "year") if name in rows.column_names}
    if table.by_measure:
        measures = _distinct(rows, "measure")
        content.parts = {measure: pack(rows.filter(pc.field("measure") == measure)) for measure in measures}
    else:
        content.parts = {"": pack(rows)} if rows.num_rows else {}


def _distinct(rows: pa.Table, name: str) -> list:
    return sorted(pc.unique(rows[name]).drop_null().to_pylist())
