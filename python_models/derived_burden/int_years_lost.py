"""The years of life lost by a death in each band, by the study's reference life table."""

from typing import Any

from burdenhouse.steps.burden_years_lost import years_lost_by_band


def model(dbt: Any, session: Any) -> Any:
    return years_lost_by_band(
        tilings=dbt.ref("int_tilings"),
        life_table=dbt.ref("stg_reference_life_table"),
    )
