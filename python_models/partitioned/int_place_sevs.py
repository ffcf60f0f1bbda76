"""Each reported place's summary exposure values times their weights. A parent sums its parts'."""

from typing import Any

from burdenhouse.steps.summary_exposure import draw_summary_exposure


def model(dbt: Any, session: Any) -> Any:
    return draw_summary_exposure(
        cells=dbt.ref("int_sev_cells"),
        terms=dbt.ref("int_sev_terms"),
        pafs=[dbt.ref("int_exposure_paf_draws"), dbt.ref("int_shared_paf_draws")],
        highest_risks=dbt.ref("int_highest_risk_draws"),
        threshold_shares=dbt.ref("int_threshold_draws"),
        given=dbt.ref("int_given_sev_draws"),
        rollups=dbt.ref("int_place_rollups"),
        settings=dbt.ref("stg_draw_settings"),
    )
