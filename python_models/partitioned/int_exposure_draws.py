"""Draws of each mean exposure and each category's share."""

from typing import Any

from burdenhouse.steps.sampling import draw_exposure


def model(dbt: Any, session: Any) -> Any:
    return draw_exposure(
        exposures=dbt.ref("int_exposure_groups"),
        given=dbt.ref("int_given_exposure_draws"),
        settings=dbt.ref("stg_draw_settings"),
    )
