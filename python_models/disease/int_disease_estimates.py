"""Each cause's measures in every modelled cell, with intervals and draws."""

from typing import Any

from burdenhouse.steps.disease.estimates import estimate_diseases


def model(dbt: Any, session: Any) -> Any:
    return estimate_diseases(
        observations=dbt.ref("int_disease_observations"),
        grids=dbt.ref("int_disease_grids"),
        covariates=dbt.ref("int_disease_covariate_grids"),
        mortality=dbt.ref("stg_all_cause_mortality"),
        population=dbt.ref("int_disease_population"),
        standard=dbt.ref("standard_population"),
        fits=dbt.ref("int_disease_fits"),
        settings=dbt.ref("stg_draw_settings"),
    )
