"""Which risks a study has exposure for, and which of their mechanisms it calls for."""

import duckdb
import pyarrow as pa

from burdenhouse.intake.raw_tables import create_table
from burdenhouse.intake.tables import EXPOSURE_TABLES, TABLES
from burdenhouse.project import read_seed

_RISK_TABLES = (
    *("exposure", "exposure_observations", "survey_microdata"),
    *("relative_risks", "relative_risk_studies", "shifts"),
)


def load_mechanisms(connection: duckdb.DuckDBPyConnection, years: list[int] | None) -> None:
    """Write `raw.wiring` for the mechanisms that are called for, and `raw.exposed`."""
    wiring = [{column: value or None for column, value in row.items()} for row in read_seed("wiring")]
    schema = pa.schema(dict.fromkeys(wiring[0], pa.string()))
    create_table(connection, "wiring", wiring, schema)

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
