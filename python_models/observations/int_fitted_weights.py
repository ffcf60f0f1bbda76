"""Ensemble weights fitted to each sex's measured people, by the Kolmogorov-Smirnov statistic."""

from typing import Any

from burdenhouse.steps.observations.weights import fit_ensemble_weights


def model(dbt: Any, session: Any) -> Any:
    return fit_ensemble_weights(
        samples=dbt.ref("int_weight_samples"),
    )
