"""The SD between people as a function of the mean, in each modelled band."""

from typing import Any

from burdenhouse.steps.observations.spreads import regress_sds


def model(dbt: Any, session: Any) -> Any:
    return regress_sds(
        observations=dbt.ref("int_adjusted_observations"),
        series=dbt.ref("int_exposure_series"),
        grids=dbt.ref("int_model_grids"),
    )
