"""`burdenhouse sql`."""

from typing import Annotated

import duckdb
import typer

from burdenhouse import console
from burdenhouse.cli.common import Folder
from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.reading import open_warehouse

_MOST_SHOWN_ROWS = 200


def sql(
    folder: Folder,
    query: Annotated[str, typer.Argument(metavar="QUERY", help="DuckDB SQL.", show_default=False)],
    as_csv: Annotated[bool, typer.Option("--csv", help="Print every row, unrounded, as CSV.")] = False,
) -> None:
    """Run a query on the warehouse, read-only."""
    with open_warehouse(folder) as connection:
        try:
            if connection.sql("select is_simulated from audit.runs where is_current").fetchall() == [(True,)]:
                console.warn("These results come from simulated data.")
            cursor = connection.execute(query)
            columns = [column[0] for column in cursor.description] if cursor and cursor.description else []
            if as_csv:
                console.show_csv([columns])
                while rows := cursor.fetchmany(10_000):
                    console.show_csv(rows)
            elif columns:
                rows = cursor.fetchmany(_MOST_SHOWN_ROWS + 1)
                console.show_rows(columns, rows[:_MOST_SHOWN_ROWS])
                if len(rows) > _MOST_SHOWN_ROWS:
                    console.say(
                        f"Only the first {_MOST_SHOWN_ROWS} rows are shown. Add --csv for all of them."
                    )
        except duckdb.Error as error:
            mend = 'To list the columns of a table, run the query "describe marts.attributable_burden".'
            raise InputError(
                [Problem("", "the query failed.", mend, tuple(str(error).splitlines()))]
            ) from None
