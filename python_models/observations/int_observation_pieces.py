"""Each observation, split by sex and at the model's ages so that its total is kept."""

from typing import Any

from burdenhouse.steps.observations.splitting import split_observations


def model(dbt: Any, session: Any) -> Any:
    return split_observations(
        observations=dbt.ref("int_adjusted_observations"),
        series=dbt.ref("int_exposure_series"),
        grids=dbt.ref("int_model_grids"),
        population=dbt.ref("int_model_population"),
        standard=dbt.ref("standard_population"),
    )
