"""Draws of each burden cell."""

from typing import Any

from burdenhouse.steps.sampling import draw_burden


def model(dbt: Any, session: Any) -> Any:
    return draw_burden(
        cells=dbt.ref("int_outcome_cells"),
        settings=dbt.ref("stg_draw_settings"),
    )
