"""The build that an export is taken from."""

import json
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from duckdb import DuckDBPyConnection

from burdenhouse.project import code_digest

SIMULATED = "SIMULATED: these results come from simulated data, and are not real estimates."


@dataclass(frozen=True)
class Build:
    connection: DuckDBPyConnection
    run_id: int
    study: str
    is_simulated: bool
    finished_at: datetime
    draws: int
    seed: int
    fingerprint: str
    settings: dict[str, Any]
    versions: dict[str, str]

    @classmethod
    def held_by(cls, connection: DuckDBPyConnection) -> "Build":
        ((*plain, settings, versions),) = connection.sql(
            "select run_id, study, is_simulated, finished_at, draws, seed, fingerprint, settings, versions"
            " from audit.runs where is_current"
        ).fetchall()
        return cls(*[connection, *plain, json.loads(settings), json.loads(versions)])

    @property
    def is_by_this_version(self) -> bool:
        """Of burdenhouse and of its libraries."""
        return code_digest().startswith(self.versions["code"])

    @property
    def heading(self) -> list[str]:
        """The lines with which each document opens."""
        return [
            *([SIMULATED] if self.is_simulated else []),
            f"Study: {' '.join(self.study.split())}. Build {self.run_id}, finished on"
            f" {self.finished_at:%Y-%m-%d at %H:%M} UTC by burdenhouse {self.versions['burdenhouse']}.",
            f"Fingerprint of its inputs, settings and software: {self.fingerprint}",
        ]

    def rows(self, query: str) -> list[tuple[Any, ...]]:
        return self.connection.sql(query).fetchall()

    def values(self, query: str) -> list[Any]:
        return [value for (value,) in self.rows(query)]

    def has_rows(self, relation: str, condition: str = "true") -> bool:
        return bool(self.rows(f"select 1 from {relation} where {condition} limit 1"))
