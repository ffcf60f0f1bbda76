"""The interval of each cell's YLDs from prevalence, with the uncertainty of its split and weights."""

from typing import Any

from burdenhouse.steps.burden_draws import yld_intervals


def model(dbt: Any, session: Any) -> Any:
    return yld_intervals(
        cells=dbt.ref("int_outcome_burden"),
        groups=dbt.ref("int_groups"),
        total_widths=dbt.ref("int_total_widths"),
        yld_parts=dbt.ref("int_yld_parts"),
        sequelae=dbt.ref("stg_sequelae"),
        settings=dbt.ref("stg_draw_settings"),
    )
