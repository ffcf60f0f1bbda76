"""The share of adults who smoke, in each place and year that supply is judged or estimated for."""

from typing import Any

from burdenhouse.steps.mechanisms.tobacco.smokers import Smokers, smoking_shares


def model(dbt: Any, session: Any) -> Any:
    smokers = Smokers(
        dbt.ref("int_tobacco_histories"), dbt.ref("int_tobacco_population"), dbt.ref("stg_locations")
    )
    return smoking_shares(smokers, dbt.ref("stg_tobacco_supply"), dbt.ref("stg_place_years"))
