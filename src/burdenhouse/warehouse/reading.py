"""Opening a published warehouse, read-only."""

import errno
import os
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from burdenhouse.problems import InputError, Problem
from burdenhouse.settings import refuse_newer_file
from burdenhouse.warehouse import formats
from burdenhouse.warehouse.disk import full_disk_in
from burdenhouse.warehouse.layout import Layout, sql_text

if TYPE_CHECKING:
    from sqlalchemy import Engine

# DuckDB tells these apart only by their wording.
_IN_ANOTHER_PROCESS = re.compile(r"Could not set lock|used by another process|already open in")
_HOLDER = re.compile(r"(?:is held in|already open in)\s+(.*?\(PID \d+\))")
_IN_THIS_PROCESS = "Unique file handle conflict"
_NEWER_DUCKDB = re.compile(r"with (?:storage )?version number|newer version of DuckDB")
_FORBIDDEN = (*map(os.strerror, (errno.EACCES, errno.EPERM, errno.EROFS)), "Access is denied")


class InUseError(InputError):
    """A program has the file open in a way that keeps this one out."""

    def __init__(self, path: Path, holder: str = "another program") -> None:
        mend = "Close it there, or open it read-only there instead."
        super().__init__([Problem(str(path), f"it is open for writing in {holder}.", mend)])
        self.args, self.holder = (path, holder), holder


def unreadable(path: Path, error: duckdb.Error) -> Exception:
    """What to raise for an error in reading a warehouse. Only what has no other cause is called damage."""
    message = str(error).replace(str(path), "")
    if full_disk_in(message) or isinstance(error, duckdb.OutOfMemoryException | duckdb.InterruptException):
        return error
    if forbidden := next((words for words in _FORBIDDEN if words in message), None):
        mend = "Ask its owner for access to it and to its folder."
        return InputError([Problem(str(path), f"you may not open it ({forbidden}).", mend)])
    rule = f"its audit history cannot be read, so no build will replace it ({error})."
    return InputError([Problem(str(path), rule, "If it is damaged, move it away and build again.")])


def real_file(path: Path) -> Path:
    """The file behind any links. A link to nothing may mean that the history's disk is not mounted."""
    if not path.is_symlink():
        return path
    if not path.exists():
        rule = f"this is a link to {path.readlink()}, which is not there."
        raise InputError(
            [Problem(str(path), rule, "Bring that file back, or delete the link to start afresh.")]
        )
    return path.resolve()


def warehouse_path(folder: str | Path) -> Path:
    path = Layout(Path(folder).resolve()).warehouse
    if not real_file(path).is_file():
        raise _not_built(folder)
    return path


def open_warehouse(folder: str | Path) -> duckdb.DuckDBPyConnection:
    """A connection to the study's warehouse as it is now."""
    refuse_newer_file(Path(folder))
    connection = open_file(warehouse_path(folder))
    if formats.format_of(connection) is None:
        connection.close()
        raise _not_built(folder)
    return connection


@contextmanager
def open_for(reader: str, folder: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    """For a command with queries of its own, whose tables an older or an edited warehouse may lack."""
    with open_warehouse(folder) as connection:
        try:
            yield connection
        except (duckdb.CatalogException, duckdb.BinderException) as error:
            rule = f"the warehouse lacks a table or column that the {reader} reads."
            mend = f"Run: burdenhouse build {shlex.quote(str(folder))} --force"
            raise InputError([Problem(str(folder), rule, mend, tuple(str(error).splitlines()[:1]))]) from None


def open_file(path: Path) -> duckdb.DuckDBPyConnection:
    connection = attach(path, read_only=True)
    try:
        formats.refuse_newer(connection, path)
    except BaseException:
        connection.close()
        raise
    return connection


def attach(path: Path, read_only: bool) -> duckdb.DuckDBPyConnection:
    """`duckdb.connect(path)` would share this process's open copy of an earlier build."""
    connection = duckdb.connect(config={"temp_directory": ""})
    try:
        attach_to(connection, path, "warehouse", read_only)
    except BaseException:
        connection.close()
        raise
    return connection


def attach_to(connection: duckdb.DuckDBPyConnection, path: Path, name: str, read_only: bool) -> None:
    try:
        connection.execute(f"attach {sql_text(path)} as {name} (read_only {read_only}); use {name}")
    except duckdb.Error as error:
        raise _explained(path, error) from None


def _explained(path: Path, error: duckdb.Error) -> Exception:
    message = str(error).replace(str(path), "")
    if _IN_THIS_PROCESS in message:
        return InUseError(path, "this Python session")
    if _IN_ANOTHER_PROCESS.search(message):
        return InUseError(path, *_HOLDER.findall(message)[:1])
    if _NEWER_DUCKDB.search(message):
        return InputError([Problem(str(path), "a newer version of DuckDB wrote this.", formats.UPGRADE)])
    return unreadable(path, error)


def _not_built(folder: str | Path) -> InputError:
    mend = f"Run: burdenhouse build {shlex.quote(str(folder))}"
    return InputError([Problem(str(folder), "there is no warehouse here yet.", mend)])


def warehouse_engine(folder: str | Path) -> "Engine":
    import sqlalchemy
    from duckdb_sqlalchemy import ConnectionWrapper

    study = warehouse_path(folder).parent
    open_warehouse(study).close()  # Its faults are raised now, and not at the first query.

    def connect() -> Any:
        return ConnectionWrapper(open_warehouse(study))

    # No pool: each new connection must see the latest build.
    return sqlalchemy.create_engine("duckdb://", creator=connect, poolclass=sqlalchemy.NullPool)
