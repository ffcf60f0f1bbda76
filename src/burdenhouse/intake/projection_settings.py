"""The projection settings of study.yml, and the call for life tables, as raw tables."""

from collections.abc import Mapping

import duckdb
import pyarrow as pa

from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.raw_tables import create_table
from burdenhouse.problems import Problem
from burdenhouse.project import read_seed
from burdenhouse.settings import Settings
from burdenhouse.study import SETTINGS_FILE

_PROJECTION = pa.schema(
    dict.fromkeys(("base_year", "last_year"), pa.int32())
    | dict.fromkeys(("baseline", "distal"), pa.string())
    | {"stove_forecast": pa.bool_(), "solid_fuels": pa.list_(pa.string())}
)
# Deaths from all causes in childhood and in old age: a study that has both was meant to have every age.
_HAS_DEATHS_BY_AGE = """
    select bool_or(age_start = 0 and age_end <= 10) and bool_or(age_start >= 70 and age_end = 125)
    from (
        select age_start, age_end, set_aside from raw.burden where measure = 'Deaths' and cause = $1
        union all
        select age_start, age_end, set_aside from raw.deaths_by_code
        where $1 in (select cause from raw.cause_codes)
    )
    where set_aside is null
"""


def load_projection_settings(
    settings: Settings, hierarchies: Mapping[str, Hierarchy], connection: duckdb.DuckDBPyConnection
) -> list[Problem]:
    """Write `raw.projection_settings` and `raw.life_table_settings`. Each has a row if it is called for."""
    rows = []
    if settings.projection:
        fuels = [row["category"] for row in read_seed("cells/household_fuels")]
        rows.append(settings.projection.model_dump() | {"solid_fuels": fuels})
    create_table(connection, "projection_settings", rows, _PROJECTION)

    is_wanted = True if settings.projection else settings.life_tables
    is_asked_for = is_wanted is True
    if is_wanted is None:
        root = read_seed("causes")[0]["cause"]
        ((is_wanted,),) = connection.execute(_HAS_DEATHS_BY_AGE, [root]).fetchall()
    connection.execute(
        "create table raw.life_table_settings as select ? as is_asked_for where ?",
        [is_asked_for, bool(is_wanted)],
    )
    if settings.projection and settings.life_tables is False:
        rule = "a projection starts from life tables."
        return [Problem(f"{SETTINGS_FILE}, life_tables", rule, "Remove this key, or `projection`.")]
    return []
