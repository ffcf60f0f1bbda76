"""Each alternative definition's difference from the reference, by network meta-regression."""

from typing import Any

from burdenhouse.steps.observations.crosswalks import fit_crosswalks


def model(dbt: Any, session: Any) -> Any:
    return fit_crosswalks(
        observations=dbt.ref("int_observations"),
        pairs=dbt.ref("int_crosswalk_pairs"),
        supplied=dbt.ref("int_supplied_crosswalks"),
        models=dbt.ref("stg_exposure_models"),
    )
