"""The central values of each variant's exposure, once its rules have acted."""

from typing import Any

from burdenhouse.steps.scenarios.exposure import change_central_values


def model(dbt: Any, session: Any) -> Any:
    return change_central_values(
        exposures=dbt.ref("int_variant_exposures"),
    )
