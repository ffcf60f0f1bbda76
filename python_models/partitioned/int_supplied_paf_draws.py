"""Draws of each supplied PAF."""

from typing import Any

from burdenhouse.steps.sampling import draw_supplied_pafs


def model(dbt: Any, session: Any) -> Any:
    return draw_supplied_pafs(
        cells=dbt.ref("int_pair_cells"),
        pafs=dbt.ref("int_supplied_pafs"),
        given=dbt.ref("int_given_paf_draws"),
        settings=dbt.ref("stg_draw_settings"),
    )
