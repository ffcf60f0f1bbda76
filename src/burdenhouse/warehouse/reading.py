"""Opening a published warehouse, read-only."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.layout import Layout, sql_text

if TYPE_CHECKING:
    from sqlalchemy import Engine


def warehouse_path(folder: str | Path) -> Path:
    path = Layout(Path(folder).resolve()).warehouse
    if not path.is_file():
        raise InputError(
            [Problem(str(folder), "there is no warehouse here yet.", f"Run: burdenhouse build {folder}")]
        )
    return path


def open_warehouse(folder: str | Path) -> duckdb.DuckDBPyConnection:
    """A connection to the file as it is now.

    `duckdb.connect(path)` would share this process's open copy of an earlier build, so the file is
    attached to a fresh database instead.
    """
    path = warehouse_path(folder)
    connection = duckdb.connect(config={"temp_directory": ""})
    try:
        connection.execute(f"attach {sql_text(path)} as warehouse (read_only); use warehouse")
    except duckdb.Error as error:
        connection.close()
        mend = "Close any program that has it open for writing; open it read-only there instead."
        raise InputError([Problem(str(path), f"cannot be opened ({error}).", mend)]) from None
    return connection


def warehouse_engine(folder: str | Path) -> "Engine":
    import sqlalchemy
    from duckdb_sqlalchemy import ConnectionWrapper

    study = warehouse_path(folder).parent

    def connect() -> Any:
        return ConnectionWrapper(open_warehouse(study))

    # No pool: each new connection must see the latest build.
    return sqlalchemy.create_engine("duckdb://", creator=connect, poolclass=sqlalchemy.NullPool)
