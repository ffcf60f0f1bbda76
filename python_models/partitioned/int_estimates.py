"""Each total with the burden that it is a share of, and 95% intervals from its summed draws."""

from typing import Any

from burdenhouse.steps.intervals import estimate_intervals


def model(dbt: Any, session: Any) -> Any:
    return estimate_intervals(
        totals=dbt.ref("int_totals"),
        cause_totals=dbt.ref("int_cause_totals"),
        weights=dbt.ref("int_target_weights"),
        cells=dbt.ref("int_place_draws"),
    )
