"""Each source's smoothed supply, and what the other sources imply in the years that it lacks."""

from typing import Any

from burdenhouse.steps.mechanisms.tobacco.supply import impute_sources


def model(dbt: Any, session: Any) -> Any:
    return impute_sources(dbt.ref("int_tobacco_supply_rows"), dbt.ref("int_tobacco_supply_places"))
