"""The published file while it is replaced: its write-ahead log, and the programs that have it open."""

import shutil
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path

import duckdb

from burdenhouse.problems import Problem
from burdenhouse.warehouse.disk import move_durably, sync_folder
from burdenhouse.warehouse.reading import InUseError, attach, open_file, real_file


class Published:
    """Keeps writers out for the length of a `with` block, by holding the file open to read.

    Raises InUseError if one is already in. A writer would go on writing to the old file after the swap, and
    DuckDB would replay its log on the new one.
    """

    def __init__(self, path: Path) -> None:
        # Where it is a link, the link stays and the file behind it is replaced.
        self._path = real_file(path)
        self._open = ExitStack()
        #: None before the first build.
        self.connection: duckdb.DuckDBPyConnection | None = None
        self.warnings: list[Problem] = []

    def __enter__(self) -> "Published":
        if not self._path.exists():
            self._set_logs_aside()
        elif has_log(self._path):
            open_file(self._path).close()  # A newer format is refused before anything is written.
            with attach(self._path, read_only=False) as connection:
                connection.execute("checkpoint warehouse")
        with ExitStack() as stack:
            if self._path.exists():
                self.connection = stack.enter_context(open_file(self._path))
                # Closing any handle on a file frees the process's lock on it, so this one stays open.
                self._file = stack.enter_context(self._path.open("rb"))
            self._stamp = stamp_of(self._path)
            self._refuse_if_written_to()
            self._open = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._open.close()

    def copy_to(self, target: Path) -> None:
        with target.open("wb") as copy:
            shutil.copyfileobj(self._file, copy, 1 << 22)

    def replace_with(self, new: Path) -> None:
        try:
            self._swap(new)
        except PermissionError:
            # Windows replaces no file that is open, even if only here. So it keeps writers out itself.
            self._open.close()
            try:
                self._swap(new)
            except PermissionError:
                raise InUseError(self._path) from None

    def _swap(self, new: Path) -> None:
        self._refuse_if_written_to()
        move_durably(new, self._path)

    def _refuse_if_written_to(self) -> None:
        if has_log(self._path) or stamp_of(self._path) != self._stamp:
            raise InUseError(self._path)

    def _set_logs_aside(self) -> None:
        for log in logs_of(self._path):
            aside = log.rename(log.with_name(f"orphaned-{datetime.now(UTC):%Y%m%dT%H%M%S}-{log.name}"))
            sync_folder(log.parent)
            rule = f"this log of changes was left by a warehouse that is gone. It is now {aside.name}."
            mend = "If you moved that warehouse, put the log beside it, named after it with .wal added."
            self.warnings.append(Problem(log.name, rule, mend))


def stamp_of(path: Path) -> tuple[int, int, int] | None:
    """Changes when the file is written to or replaced."""
    status = path.stat() if path.exists() else None
    return (status.st_ino, status.st_size, status.st_mtime_ns) if status else None


def has_log(database: Path) -> bool:
    return any(log.stat().st_size for log in logs_of(database))


def logs_of(database: Path) -> list[Path]:
    """DuckDB's write-ahead logs beside a database. They hold what is committed but not yet in it."""
    real = database.resolve()
    logs = (real.with_name(real.name + end) for end in (".wal", ".wal.checkpoint", ".wal.recovery"))
    return [log for log in logs if log.exists()]
