"""What the report says about the study itself: its build, hierarchies, sources and checks."""

from typing import Any

from duckdb import DuckDBPyConnection

from burdenhouse.report.contents import NAMED, Content
from burdenhouse.warehouse.rows import Row, rows_of

_RUN = """
    select
        study, run_id, is_simulated, draws, cast(seed as varchar) as seed, fingerprint,
        strftime(finished_at, '%-d %B %Y') as built_on, versions ->> 'burdenhouse' as version
    from audit.runs where is_current
"""
_SOURCES = """
    select source_id, input_table, path, sha256, row_count, citation, url, licence, is_simulated
    from audit.sources where is_current order by source_id
"""
_FATES = """
    select source_id, fate, reason, count(*) as row_count
    from audit.records where is_current group by all order by all
"""
_CHECKS = """
    select layer, name, severity, rule, success, message
    from audit.checks where is_current order by all
"""
_SHIFTING = "select distinct location from intermediate.int_year_pairs where not has_same_places order by all"
_LARGEST_CAUSES = """
    select cause from intermediate.int_attributable_totals inner join staging.stg_causes using (cause_id)
    group by cause order by max(abs(number)) desc, cause
"""
_DETAILS = {"location": "member.iso3, member.is_own", "risk": "member.unit", "cause": ""}


def study_facts(connection: DuckDBPyConnection, contents: list[Content]) -> dict[str, Any]:
    return {
        "run": rows_of(connection, _RUN)[0],
        "trees": {kind: _tree(connection, kind, contents) for kind in NAMED},
        "sources": rows_of(connection, _SOURCES),
        "fates": rows_of(connection, _FATES),
        "checks": rows_of(connection, _CHECKS),
        "largest_causes": [row["cause"] for row in rows_of(connection, _LARGEST_CAUSES)],
        "shifting_places": [row["location"] for row in rows_of(connection, _SHIFTING)],
    }


def _tree(connection: DuckDBPyConnection, kind: str, contents: list[Content]) -> list[Row]:
    """The members that the report names, and those above them."""
    members = rows_of(
        connection,
        f"""
        select member.{kind} as name, parent.{kind} as parent, {_DETAILS[kind]}
        from staging.stg_{kind}s as member
        left join staging.stg_{kind}s as parent on member.parent_id = parent.{kind}_id
        order by member.{kind}_id
        """,
    )
    parents = {member["name"]: member["parent"] for member in members}
    wanted = {name for content in contents for name in content.labels.get(kind, ())}
    while above := {parents.get(name) for name in wanted} - wanted - {None}:
        wanted |= above
    return [member for member in members if member["name"] in wanted]
