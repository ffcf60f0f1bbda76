"""Draws of each mediation factor."""

from typing import Any

from burdenhouse.steps.sampling import draw_mediation


def model(dbt: Any, session: Any) -> Any:
    return draw_mediation(
        factors=dbt.ref("int_mediation_factors"),
        settings=dbt.ref("stg_draw_settings"),
    )
