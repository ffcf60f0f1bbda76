"""Where a build puts things inside the study's folder."""

from dataclasses import dataclass
from pathlib import Path

WAREHOUSE_FILE = "warehouse.duckdb"


def sql_text(path: Path | str) -> str:
    """A path as an SQL string, for the statements that take no parameters."""
    return "'" + str(path).replace("'", "''") + "'"


def sql_name(*parts: str) -> str:
    return ".".join('"' + part.replace('"', '""') + '"' for part in parts)


@dataclass(frozen=True)
class Layout:
    folder: Path

    @property
    def warehouse(self) -> Path:
        return self.folder / WAREHOUSE_FILE

    @property
    def waiting(self) -> Path:
        """A finished build that could not be swapped in."""
        return self.folder / "warehouse.new.duckdb"

    @property
    def waiting_hash(self) -> Path:
        """The waiting file's hash as the build left it."""
        return self.work / "waiting.sha256"

    @property
    def work(self) -> Path:
        return self.folder / ".burdenhouse"

    @property
    def lock(self) -> Path:
        return self.work / "lock"

    @property
    def draft(self) -> Path:
        """The folder of the build under way. It is deleted when the build ends, or by the next one."""
        return self.work / "draft"

    @property
    def cache(self) -> Path:
        return self.work / "partitions"

    @property
    def fits(self) -> Path:
        return self.work / "fits"

    @property
    def failed_runs(self) -> Path:
        """Builds that failed wait here until a good one takes them into its audit history."""
        return self.work / "failed_runs"

    @property
    def dbt(self) -> Path:
        return self.work / "dbt"

    @property
    def logs(self) -> Path:
        return self.folder / "logs"

    @property
    def sandbox(self) -> Path:
        return self.work / "sandbox"
