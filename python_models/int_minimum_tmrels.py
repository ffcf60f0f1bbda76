"""The exposure at which a risk's burden-weighted curves are lowest, in each draw."""

from typing import Any

from burdenhouse.steps.minimum_tmrels import find_minimum_tmrels


def model(dbt: Any, session: Any) -> Any:
    return find_minimum_tmrels(
        weights=dbt.ref("int_tmrel_weights"),
        functions=dbt.ref("int_risk_functions"),
        settings=dbt.ref("stg_draw_settings"),
    )
