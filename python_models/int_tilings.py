"""The finest disjoint cells for each pattern of supplied bands, and the gaps that they leave."""

from typing import Any

from burdenhouse.steps.tilings import tile_patterns


def model(dbt: Any, session: Any) -> Any:
    return tile_patterns(
        series=dbt.ref("int_series"),
        bands=dbt.ref("int_bands"),
    )
