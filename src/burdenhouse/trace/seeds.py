"""The built-in tables as sources: their files, hashes and citations, and ids for their rows."""

import hashlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE
from burdenhouse.project import ROOT, read_project_yaml

#: Past the number of any study's file.
FIRST_SEED_ID = 10**6


@dataclass(frozen=True)
class Seed:
    name: str
    source_id: int
    path: str
    sha256: str
    citation: str
    licence: str
    #: Whether each row has a `citation` of its own: a chapter or table of the seed's.
    cites_rows: bool

    @property
    def rows(self) -> str:
        """A seed is loaded in the order of its file, whose first row is the header."""
        first_id = self.source_id * ROWS_PER_SOURCE + 2
        return f"select *, {first_id} + rowid as record_id from reference.{self.name}"


@cache
def seed(name: str) -> Seed:
    path = _files()[name]
    content, meta = path.read_bytes(), _described(path.parent)[name]["config"]["meta"]
    return Seed(
        name,
        FIRST_SEED_ID + list(_files()).index(name),
        path.relative_to(ROOT).as_posix(),
        hashlib.sha256(content).hexdigest(),
        meta["source"],
        meta["licence"],
        b"citation" in content.splitlines()[0].split(b","),
    )


@cache
def _files() -> dict[str, Path]:
    return {path.stem: path for path in sorted((ROOT / "seeds").rglob("*.csv"))}


@cache
def _described(folder: Path) -> dict[str, Any]:
    files = map(read_project_yaml, folder.glob("*.yml"))
    return {each["name"]: each for file in files for each in file["seeds"]}
