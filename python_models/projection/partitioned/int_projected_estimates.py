"""Each projected total by scenario and year, with 95% intervals from its summed draws."""

from typing import Any

from burdenhouse.steps.projection.estimates import estimate_projection


def model(dbt: Any, session: Any) -> Any:
    return estimate_projection(
        totals=dbt.ref("int_projected_totals"),
        cells=dbt.ref("int_projected_draws"),
    )
