"""Draws of each pair's highest relative risk, which all places and years share."""

from typing import Any

from burdenhouse.steps.highest_risks import draw_highest_risks


def model(dbt: Any, session: Any) -> Any:
    return draw_highest_risks(
        highest=dbt.ref("int_highest_risks"),
        functions=dbt.ref("int_risk_functions"),
        tmrels=dbt.ref("int_tmrels"),
        settings=dbt.ref("stg_draw_settings"),
    )
