"""The level that counts as each risk's highest exposure, in every place and year."""

from typing import Any

from burdenhouse.steps.highest_risks import find_highest_levels


def model(dbt: Any, session: Any) -> Any:
    return find_highest_levels(doses=dbt.ref("int_doses"))
