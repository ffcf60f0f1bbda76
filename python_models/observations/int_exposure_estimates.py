"""Every series in every cell: its model's stages, its draws made consistent, and the SD between people."""

from typing import Any

from burdenhouse.steps.observations.estimates import estimate_exposure


def model(dbt: Any, session: Any) -> Any:
    return estimate_exposure(
        series=dbt.ref("int_exposure_series"),
        pieces=dbt.ref("int_observation_pieces"),
        grids=dbt.ref("int_model_grids"),
        covariates=dbt.ref("int_covariate_grids"),
        population=dbt.ref("int_model_population"),
        standard=dbt.ref("standard_population"),
        fits=dbt.ref("int_exposure_fits"),
        divisions=dbt.ref("int_model_divisions"),
        spreads=dbt.ref("int_model_spreads"),
        weights=dbt.ref("int_ensemble_weights"),
        studied=dbt.ref("stg_place_years"),
        settings=dbt.ref("stg_draw_settings"),
    )
