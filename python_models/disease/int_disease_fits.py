"""Each cause's posterior mode, its coefficients, and its fit to each observation."""

from typing import Any

from burdenhouse.steps.disease.fits import fit_diseases


def model(dbt: Any, session: Any) -> Any:
    return fit_diseases(
        observations=dbt.ref("int_disease_observations"),
        grids=dbt.ref("int_disease_grids"),
        covariates=dbt.ref("int_disease_covariate_grids"),
        mortality=dbt.ref("stg_all_cause_mortality"),
        population=dbt.ref("int_disease_population"),
        standard=dbt.ref("standard_population"),
    )
