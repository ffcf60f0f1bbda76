"""Each cause's covariates in every modelled cell, with their holes filled."""

from typing import Any

from burdenhouse.steps.observations.covariates import fill_covariates


def model(dbt: Any, session: Any) -> Any:
    return fill_covariates(
        covariates=dbt.ref("int_disease_covariates"),
        grids=dbt.ref("int_disease_grids"),
        key="cause_id",
    )
