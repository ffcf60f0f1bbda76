"""The population of the disease models' places, in the finest disjoint cells."""

from typing import Any

from burdenhouse.steps.observations.populations import tile_population


def model(dbt: Any, session: Any) -> Any:
    return tile_population(
        rows=dbt.ref("int_disease_population_rows"),
    )
