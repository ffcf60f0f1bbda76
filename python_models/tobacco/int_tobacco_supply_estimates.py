"""Supply in every year, by ST-GPR on the log scale."""

from typing import Any

from burdenhouse.steps.mechanisms.tobacco.supply import estimate_supply


def model(dbt: Any, session: Any) -> Any:
    return estimate_supply(
        dbt.ref("int_tobacco_supply_years"),
        dbt.ref("int_tobacco_supply_places"),
        dbt.ref("stg_place_years"),
        dbt.ref("stg_draw_settings"),
    )
