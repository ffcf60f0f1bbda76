"""How much of a fitted risk is left at each age, from a meta-regression of results by age."""

from typing import Any

from burdenhouse.steps.age_patterns import fit_age_factors


def model(dbt: Any, session: Any) -> Any:
    return fit_age_factors(
        wanted=dbt.ref("int_age_pattern_bands"),
        by_age=dbt.ref("stg_age_pattern_studies"),
        studies=dbt.ref("stg_relative_risk_studies"),
    )
