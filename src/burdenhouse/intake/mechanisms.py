"""Which risks a study has exposure for, and which of their mechanisms it calls for."""

import duckdb
import pyarrow as pa

from burdenhouse.intake.tables import EXPOSURE_TABLES, TABLES
from burdenhouse.project import read_indicators, read_wiring

_INDICATORS = ("indicator", "risk", "unit", "harmful", "is_share")
_WIRING = "part risk mechanism slot source category cause input_table calls is_history"
_RISK_TABLES = (
    *("exposure", "exposure_observations", "survey_microdata"),
    *("relative_risks", "relative_risk_studies", "shifts"),
)


def load_mechanisms(connection: duckdb.DuckDBPyConnection, years: list[int] | None) -> None:
    """Write `raw.indicators`, `raw.wiring` for the mechanisms that are called for, and `raw.exposed`."""
    for name, rows, columns in (
        ("raw.indicators", read_indicators(), _INDICATORS),
        ("raw.wiring", read_wiring(), _WIRING.split()),
    ):
        table = pa.table(
            {column: pa.array([row[column] or None for row in rows], "string") for column in columns}
        )
        connection.from_arrow(table).create(name)

    named = [
        f"select distinct '{table}' as input_table, {_column(table, 'risk')} from raw.{table}"
        for table in TABLES
    ]
    connection.execute(f"""
        with named as ({" union all ".join(named)})
        delete from raw.wiring where (risk, mechanism) not in (
            select (wiring.risk, mechanism) from raw.wiring, named
            where calls = 'true' and if(
                wiring.input_table is null,
                named.risk = source and named.input_table in {_RISK_TABLES},
                named.input_table = wiring.input_table
                    and coalesce(named.risk = coalesce(source, wiring.risk), true)
            )
        )
    """)
    # The other years of an exposure were kept in case a mechanism followed it back.
    connection.execute(
        """
        update raw.exposure set set_aside = 'other year'
        where set_aside is null and not list_contains(?::integer[], year)
            and risk not in (select coalesce(source, risk) from raw.wiring where is_history = 'true')
        """,
        [years],
    )
    exposed = [
        f"select distinct '{table}' as input_table, {_column(table, 'risk')}, location,"
        f" {_column(table, 'year', 'integer')} from raw.{table}"
        for table in EXPOSURE_TABLES
    ]
    connection.execute(f"create table raw.exposed as {' union all '.join(exposed)}")


def _column(table: str, name: str, kind: str = "varchar") -> str:
    return name if any(column.name == name for column in TABLES[table]) else f"null::{kind} as {name}"
