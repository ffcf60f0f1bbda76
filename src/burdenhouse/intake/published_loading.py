"""Loading the rows of IHME's tables that a study needs, and the reason for each of the others.

The tables cover every risk, so a row waits for the study's exposure before it counts.
"""

from collections import defaultdict
from collections.abc import Mapping

import duckdb
import pyarrow as pa

from burdenhouse.intake.labels import fold
from burdenhouse.intake.mechanisms import load_mechanisms
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.published import PublishedRow, PublishedTable
from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE, SET_ASIDE_ROWS, create_table, raw_schema
from burdenhouse.problems import Problem, name_rows
from burdenhouse.project import read_seed

_EXPOSURE_FORMS = """
    select risk, lower(category), level is not null from raw.exposure
    union select risk, lower(category), level is not null from raw.exposure_observations
    union select risk, lower(category), false from raw.survey_microdata
"""
_OWN_PAIRS = """
    select risk, cause from raw.relative_risks where set_aside is null
    union select risk, cause from raw.relative_risk_studies where set_aside is null
    union select risk, cause from raw.pafs where set_aside is null
    union select risk, mediator from raw.shifts where set_aside is null
"""
_LOSS_MEND = "No result uses these rows. If you need them, give them in a `relative_risks` table of your own."


def load_published(
    tables: Mapping[int, PublishedTable], causes: Hierarchy, connection: duckdb.DuckDBPyConnection
) -> tuple[list[Problem], list[Problem]]:
    """Add to the raw tables, write `raw.set_aside_rows`, and return the problems and the warnings."""
    set_aside: list[dict[str, object]] = []
    problems: list[Problem] = []
    warnings: list[Problem] = []
    if tables:
        _Needs(connection, causes).choose([row for table in tables.values() for row in table.rows])
    for source_id, table in tables.items():
        values = []
        faults, losses = defaultdict(list), defaultdict(list)
        for row in table.rows:
            record = {"record_id": source_id * ROWS_PER_SOURCE + row.number}
            if row.reason:
                set_aside.append({**record, "reason": row.reason})
                if row.is_loss:
                    losses[f"set aside: {row.reason}.", _LOSS_MEND].append(row.number)
            elif row.fault:
                faults[row.fault.rule, row.fault.mend].append(row.number)
            else:
                values += [{**record, "risk": row.risk, **row.columns, **value} for value in row.values]
        for found, rows_of in ((problems, faults), (warnings, losses)):
            found += [Problem(name_rows(table.name, rows), *words) for words, rows in rows_of.items()]
        if values:
            batch = pa.Table.from_pylist(values, raw_schema(table.table))
            connection.from_arrow(batch).insert_into(f"raw.{table.table}")
    create_table(connection, "set_aside_rows", set_aside, SET_ASIDE_ROWS)
    return problems, warnings


class _Needs:
    """What the study's own tables hold."""

    def __init__(self, connection: duckdb.DuckDBPyConnection, causes: Hierarchy) -> None:
        self._parents = causes.parents
        #: Each risk's categories (None for a mean), with whether they have a level.
        self._forms: dict[str, set[tuple[str | None, bool]]] = defaultdict(set)
        for risk, category, has_level in connection.sql(_EXPOSURE_FORMS).fetchall():
            self._forms[risk].add((category, has_level))
        self._exposed = set(self._forms) | _reached_by_mechanisms(connection)
        self._exposed |= {
            row["curve_risk"] for row in read_seed("shared_curves") if row["risk"] in self._exposed
        }
        self._exposed |= {row["indicator"] for row in read_seed("indicators") if row["risk"] in self._exposed}
        self._own_pairs = set(connection.sql(_OWN_PAIRS).fetchall())
        self._whole_pairs = {(row["risk"], row["cause"]) for row in read_seed("pafs_of_one")}
        units = {row["risk"]: fold(row["unit"]) for row in read_seed("risks")}
        amended = connection.sql("select risk, unit from raw.risks where unit is not null").fetchall()
        self._in_other_units = {risk for risk, unit in amended if fold(unit) != units.get(risk)}

    def choose(self, rows: list[PublishedRow]) -> None:
        pairs = defaultdict(list)
        for row in rows:
            if row.for_mechanism and row.for_mechanism[0] in self._exposed and row.risk not in self._forms:
                row.risk, row.columns = row.for_mechanism
            if row.risk and row.risk not in self._exposed:
                row.set_aside("no exposure to its risk", is_loss=False)
            elif row.risk and not row.reason:
                outcome = row.columns.get("cause") or row.columns["mediator"]
                pairs[row.risk, outcome, "mediator" in row.columns, "category" in row.columns].append(row)
        for (risk, outcome, is_shift, _), of_pair in pairs.items():
            categories = {row.columns["category"] for row in of_pair if "category" in row.columns}
            needless = self._needless(risk, outcome, is_shift)
            is_readable = not any(row.fault for row in of_pair)
            if reason := needless or (self._unfit(risk, categories) if is_readable else None):
                for row in of_pair:
                    row.set_aside(reason, is_loss=not needless)

    def _needless(self, risk: str, outcome: str, is_shift: bool) -> str | None:
        if is_shift and outcome not in self._exposed:
            return "no exposure to its mediator"
        # GBD prints curves for some of these, though it attributes the whole cause.
        if (risk, outcome) in self._whole_pairs:
            return "the pair has a PAF of 1"
        for _ in self._parents:  # Bounded, since a faulty `causes` table may loop.
            if (risk, outcome) in self._own_pairs:
                return "the study has its own values for the pair"
            if not (outcome := self._parents.get(outcome, "")):
                break
        return None

    def _unfit(self, risk: str, categories: set[str]) -> str | None:
        """Categories that are merely spelt differently are kept, for the check that lists the spellings."""
        if not categories and risk in self._in_other_units:
            return f"the study measures {risk} in a unit of its own"
        if not (forms := self._forms.get(risk)):
            return None
        if not categories and not any(category is None or has_level for category, has_level in forms):
            return f"they need a mean or levels, and the exposure to {risk} has only categories"
        if categories and not any(
            name in categories or (name and not has_level) for name, has_level in forms
        ):
            return f"they are for categories, and the exposure to {risk} has only a mean or levels"
        return None


def _reached_by_mechanisms(connection: duckdb.DuckDBPyConnection) -> set[str]:
    """Asked before IHME's rows are loaded, so that they call for no mechanism of a risk without exposure."""
    connection.begin()
    try:
        load_mechanisms(connection, years=None)
        query = "select risk from raw.wiring union select risk from raw.exposed where input_table != 'pafs'"
        return {risk for (risk,) in connection.sql(query).fetchall()}
    finally:
        connection.rollback()
