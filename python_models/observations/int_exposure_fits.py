"""Each series' hyperparameters and coefficients, and ST-GPR's error on held-out surveys."""

from typing import Any

from burdenhouse.steps.observations.fits import fit_series


def model(dbt: Any, session: Any) -> Any:
    return fit_series(
        series=dbt.ref("int_exposure_series"),
        pieces=dbt.ref("int_observation_pieces"),
        grids=dbt.ref("int_model_grids"),
        covariates=dbt.ref("int_covariate_grids"),
        population=dbt.ref("int_model_population"),
        standard=dbt.ref("standard_population"),
    )
