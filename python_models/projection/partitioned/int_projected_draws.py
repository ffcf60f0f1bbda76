"""Each year's burden and people in the baseline, and what each scenario takes from them."""

from typing import Any

from burdenhouse.steps.projection.futures import project_places


def model(dbt: Any, session: Any) -> Any:
    return project_places(
        places=dbt.ref("int_projected_places"),
        scenarios=dbt.ref("int_projected_scenarios"),
        variants=dbt.ref("int_projected_variants"),
        people=dbt.ref("int_base_population"),
        fertility=dbt.ref("int_fertility_rates"),
        migration=dbt.ref("int_net_migration"),
        cells=dbt.ref("int_projected_cells"),
        impacts=dbt.ref("int_projected_impacts"),
        burden_draws=dbt.ref("int_burden_draws"),
        impact_draws=dbt.ref("int_impact_draws"),
        rollups=dbt.ref("int_place_rollups"),
    )
