"""Draws of the PAFs that mechanisms found in the variants."""

from typing import Any

from burdenhouse.steps.scenarios.exposure import draw_mechanism_pafs


def model(dbt: Any, session: Any) -> Any:
    return draw_mechanism_pafs(
        pafs=dbt.ref("int_variant_mechanism_pafs"),
        settings=dbt.ref("stg_draw_settings"),
    )
