"""Draws of each burden cell."""

from typing import Any

from burdenhouse.steps.burden_draws import draw_burden


def model(dbt: Any, session: Any) -> Any:
    return draw_burden(
        cells=dbt.ref("int_outcome_cells"),
        groups=dbt.ref("int_groups"),
        total_widths=dbt.ref("int_total_widths"),
        yld_parts=dbt.ref("int_yld_parts"),
        sequelae=dbt.ref("stg_sequelae"),
        given=dbt.ref("int_given_burden_draws"),
        settings=dbt.ref("stg_draw_settings"),
    )
