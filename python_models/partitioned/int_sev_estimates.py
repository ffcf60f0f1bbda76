"""Each summary exposure value, with the 95% interval of its draws."""

from typing import Any

from burdenhouse.steps.summary_exposure import estimate_summary_exposure


def model(dbt: Any, session: Any) -> Any:
    return estimate_summary_exposure(totals=dbt.ref("int_sev_totals"), cells=dbt.ref("int_place_sevs"))
