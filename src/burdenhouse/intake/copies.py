"""Finding a survey or a literature that was read twice, whatever the formats of its two files."""

from collections.abc import Iterator

import duckdb

from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE, raw_schema
from burdenhouse.intake.tables import COUNTED_TABLES
from burdenhouse.problems import Problem
from burdenhouse.study import SETTINGS_FILE

# One entry of study.yml may name the survey where another does not.
_MAY_DIFFER = ("record_id", "source")
_ALIKE = f"""
    with contents as (
        select
            record_id // {ROWS_PER_SOURCE} as source_id,
            count(*) as size,
            sum(hash(hash({{columns}}))) as digest
        from raw.{{table}} group by all
    )
    select list(path order by source_id) as paths from contents inner join raw.sources using (source_id)
    group by size, digest having count(*) > 1 order by paths
"""


def find_copies(connection: duckdb.DuckDBPyConnection) -> Iterator[Problem]:
    """A problem for each source whose rows, in any order, are those of an earlier one."""
    for table in COUNTED_TABLES:
        columns = ", ".join(f'"{name}"' for name in raw_schema(table).names if name not in _MAY_DIFFER)
        for ((first, *copies),) in connection.sql(_ALIKE.format(table=table, columns=columns)).fetchall():
            rule = f"`{table}` has the same rows from {first}, so each would count twice."
            mend = f"Remove the copy, or one of the entries in {SETTINGS_FILE}."
            yield from (Problem(copy, rule, mend) for copy in copies)
