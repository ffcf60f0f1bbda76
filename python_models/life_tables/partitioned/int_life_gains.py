"""The life expectancy at birth that each risk costs, and that each scenario would add."""

from typing import Any

from burdenhouse.steps.life_tables import estimate_gains


def model(dbt: Any, session: Any) -> Any:
    return estimate_gains(
        people=dbt.ref("int_life_population"),
        members=dbt.ref("int_life_cells"),
        cells=dbt.ref("int_place_draws"),
    )
