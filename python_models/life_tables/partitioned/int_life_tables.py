"""Each reported place's life table, from the draws of its deaths."""

from typing import Any

from burdenhouse.steps.life_tables import estimate_life_tables


def model(dbt: Any, session: Any) -> Any:
    return estimate_life_tables(
        people=dbt.ref("int_life_population"),
        members=dbt.ref("int_life_cells"),
        cells=dbt.ref("int_place_draws"),
    )
