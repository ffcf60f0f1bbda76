"""The mediation factor that each row of `mediation_effects` gives, and whether it is significant."""

from typing import Any

from burdenhouse.steps.mediation import compute_mediation


def model(dbt: Any, session: Any) -> Any:
    return compute_mediation(effects=dbt.ref("stg_mediation_effects"))
