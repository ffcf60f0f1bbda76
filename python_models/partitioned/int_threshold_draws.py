"""Draws of the share of people beyond a threshold, which stands for a PAF of 1 in an SEV."""

from typing import Any

from burdenhouse.steps.threshold_shares import draw_threshold_shares


def model(dbt: Any, session: Any) -> Any:
    return draw_threshold_shares(
        terms=dbt.ref("int_sev_terms"),
        exposures=dbt.ref("int_exposure_groups"),
        exposure_draws=dbt.ref("int_exposure_draws"),
        given=dbt.ref("int_given_exposure_draws"),
        ensembles=dbt.ref("int_ensembles"),
        settings=dbt.ref("stg_draw_settings"),
    )
