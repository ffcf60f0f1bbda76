"""The share of adults who smoke, in each place and year that supply is judged or estimated for."""

from typing import Any

from burdenhouse.steps.mechanisms.study import Study
from burdenhouse.steps.mechanisms.tobacco.smokers import Smokers, smoking_shares


def model(dbt: Any, session: Any) -> Any:
    study = Study(session, dbt.ref("int_mechanism_inputs"))
    smokers = Smokers(study, dbt.ref("int_tobacco_population"), dbt.ref("stg_locations"), has_draws=False)
    return smoking_shares(smokers, dbt.ref("stg_tobacco_supply"), dbt.ref("stg_place_years"))
