"""Reading one small file, without the cost of a database."""

import io
import zipfile
from dataclasses import dataclass
from functools import cache

from burdenhouse.intake.loader import Intake, read_file
from burdenhouse.intake.names import KINDS, Hierarchy
from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE
from burdenhouse.intake.units import Measures
from burdenhouse.intake.values import Context
from burdenhouse.settings.inputs import InputEntry, Source
from burdenhouse.study import InputFile


@cache
def built_in():
    return Context({kind: Hierarchy(kind) for kind in KINDS}, Measures(), None)


@dataclass
class Read:
    rows: list[dict]
    problems: list[str]
    warnings: list[str]
    #: The row numbers and reasons of the rows that reach no raw table.
    set_aside: list[tuple[int, str]]
    sources: list[dict]

    def of(self, *columns):
        """These columns of a file that has no fault."""
        assert not self.problems, self.problems
        return [tuple(row[name] for name in columns) if columns[1:] else row[columns[0]] for row in self.rows]

    @property
    def problem(self):
        (only,) = self.problems
        return only

    @property
    def warning(self):
        (only,) = self.warnings
        return only


def read(folder, table, content=None, name="a.csv", context=None, **entry):
    """`content` is text or bytes, or None for a file that is already there."""
    if content is not None:
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    entry = InputEntry(table=table, path=name, **entry)
    changes = entry.model_dump(exclude={"table", "path", "source"})
    file, intake = InputFile(table, folder / name, name, None, Source(), **changes), Intake()
    rows = [
        {**row, "row": row["record_id"] % ROWS_PER_SOURCE}
        for batch in read_file(file, "", context or built_in(), intake)
        for row in batch.to_pylist()
    ]
    set_aside = [
        (row["record_id"] % ROWS_PER_SOURCE, row["reason"])
        for part in intake.set_aside
        for row in part.to_pylist()
    ]
    return Read(
        rows, list(map(str, intake.problems)), list(map(str, intake.warnings)), set_aside, intake.sources
    )


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()
