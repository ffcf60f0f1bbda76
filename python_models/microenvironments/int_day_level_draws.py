"""Draws of each day's mean concentration."""

from typing import Any

from burdenhouse.steps.microenvironments import draw_levels


def model(dbt: Any, session: Any) -> Any:
    return draw_levels(
        microenvironments=dbt.ref("stg_microenvironments"),
        settings=dbt.ref("stg_draw_settings"),
    )
