"""The summed draws of the totals that are kept for analysts."""

from typing import Any

from burdenhouse.steps.intervals import sum_kept_draws


def model(dbt: Any, session: Any) -> Any:
    return sum_kept_draws(
        totals=dbt.ref("int_kept_totals"),
        cells=dbt.ref("int_place_draws"),
    )
