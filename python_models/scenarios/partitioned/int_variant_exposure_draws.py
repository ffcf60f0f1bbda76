"""Draws of each variant's exposure, once its rules have acted."""

from typing import Any

from burdenhouse.steps.scenarios.exposure import draw_changed_exposure


def model(dbt: Any, session: Any) -> Any:
    return draw_changed_exposure(
        exposures=dbt.ref("int_variant_groups"),
        given=dbt.ref("int_variant_given_draws"),
        own=dbt.ref("int_given_exposure_draws"),
        settings=dbt.ref("stg_draw_settings"),
    )
