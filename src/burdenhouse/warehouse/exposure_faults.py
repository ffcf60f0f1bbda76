"""Naming the rows behind an exposure that only its draws show to be unusable."""

import duckdb

from burdenhouse.intake.loader import Intake
from burdenhouse.problems import Problem
from burdenhouse.steps.exposure_faults import ExposureError

_PEOPLE = """
    select concat(risk, ' in ', concat_ws(', ', location, year, sex, age))
    from intermediate.int_place_years, intermediate.int_groups, staging.stg_risks
    where place_year_id = $place_year_id and group_id = $group_id and risk_id = $risk_id
"""
_RECORDS = """
    select record_id from intermediate.int_exposure_cells
    where place_year_id = $place_year_id and group_id = $group_id and risk_id = $risk_id
    union
    select record_id from intermediate.int_variant_cells
    where place_year_id = $place_year_id and group_id = $group_id and risk_id = $risk_id
        and variant_id = $variant_id
    union
    select unnest(record_ids) from intermediate.int_ensemble_matches
    where group_id = $group_id and risk_id = $risk_id and wins and $is_unfitted
"""
_SCENARIO = "select scenario from intermediate.int_scenarios where scenario_id = ? // 10000"


def explain(error: ExposureError, connection: duckdb.DuckDBPyConnection, intake: Intake) -> Problem:
    keys = {name: error.keys[name] for name in ("place_year_id", "group_id", "risk_id")}
    variant_id = error.keys.get("variant_id", 0)
    ((people,),) = connection.execute(_PEOPLE, keys).fetchall()
    for (scenario,) in connection.execute(_SCENARIO, [variant_id]).fetchall():
        people += f", in the scenario {scenario}"
    further = {"variant_id": variant_id, "is_unfitted": error.is_unfitted}
    records = connection.execute(_RECORDS, keys | further).fetchall()
    place = intake.name_records(record_id for (record_id,) in records if record_id)
    return Problem(place, "this exposure cannot be used in some draws.", error.message, (people,))
