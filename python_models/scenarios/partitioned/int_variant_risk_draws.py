"""Each group of people's relative risk in each variant."""

from typing import Any

from burdenhouse.steps.scenarios.exposure import draw_changed_risks


def model(dbt: Any, session: Any) -> Any:
    return draw_changed_risks(
        terms=dbt.ref("int_variant_terms"),
        exposures=dbt.ref("int_variant_groups"),
        exposure_draws=dbt.ref("int_variant_exposure_draws"),
        functions=dbt.ref("int_functions_in_use"),
        tmrels=dbt.ref("int_tmrels"),
        ensembles=dbt.ref("int_ensembles"),
        settings=dbt.ref("stg_draw_settings"),
    )
