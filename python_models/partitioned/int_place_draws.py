"""Each reported place's cells with their draws. A parent place's are the sums of its parts'."""

from typing import Any

from burdenhouse.steps.places import collect_place_draws


def model(dbt: Any, session: Any) -> Any:
    return collect_place_draws(
        cells=dbt.ref("int_attributable_cells"),
        attributable=dbt.ref("int_attributable_draws"),
        rollups=dbt.ref("int_place_rollups"),
    )
