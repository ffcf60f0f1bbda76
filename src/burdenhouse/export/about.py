"""What goes with exported tables, so that they can be understood and cited far from the warehouse."""

from collections.abc import Mapping, Sequence

import pyarrow as pa

from burdenhouse.export.build import Build
from burdenhouse.export.filters import Filters, written
from burdenhouse.export.tables import Table

_SOURCES = """
    select input_table, path, row_count, citation, url, licence, is_simulated, sha256
    from audit.sources where is_current order by source_id
"""


def readme(
    build: Build, tables: Sequence[Table], counts: Mapping[str, int], filters: Filters, notes: Sequence[str]
) -> list[str]:
    uncertainty = (
        f"Estimates are means of {build.draws:,} draws, with the seed {build.seed}. Bounds are 95% intervals,"
        " which cannot be added."
        if build.draws
        else "Each input was taken at its central value, so estimates have no intervals."
    )
    return [
        *build.heading,
        uncertainty,
        f"Filters: {written(filters) or 'none'}.",
        "",
        *(f"{table.name} ({rows_text(counts[table.name])}). {table.description}".strip() for table in tables),
        "columns describes each column. sources lists the build's input files, with their citations and"
        " hashes."
        " Their licences may limit what you can pass on.",
        *(["", *notes] if notes else []),
    ]


def rows_text(count: int) -> str:
    return f"{count:,} row{'s' * (count != 1)}"


def columns_table(build: Build, tables: Sequence[Table]) -> pa.Table:
    def shown(name: str, table: Table) -> str:
        return f"{name[:-1]}_0 to {name[:-1]}_{build.draws - 1}" if name in table.draw_columns else name

    return pa.Table.from_pylist(
        [
            {"table": table.name, "column": shown(name, table), "description": description}
            for table in tables
            for name, (_, description) in table.columns.items()
        ]
    )


def sources_table(build: Build) -> pa.Table:
    return build.connection.sql(_SOURCES).to_arrow_table()
