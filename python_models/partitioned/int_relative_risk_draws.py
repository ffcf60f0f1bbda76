"""Each group of people's relative risk: its category's, the curve's at its level, or a spread's mean."""

from typing import Any

from burdenhouse.steps.relative_risks import draw_relative_risks


def model(dbt: Any, session: Any) -> Any:
    return draw_relative_risks(
        terms=dbt.ref("int_risk_terms"),
        exposures=dbt.ref("int_exposure_groups"),
        exposure_draws=dbt.ref("int_exposure_draws"),
        given=dbt.ref("int_given_exposure_draws"),
        functions=dbt.ref("int_functions_in_use"),
        tmrels=dbt.ref("int_tmrels"),
        ensembles=dbt.ref("int_ensembles"),
        settings=dbt.ref("stg_draw_settings"),
    )
