"""The results of this part's mechanisms."""

from typing import Any

from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    return Study(session, dbt.ref("int_mechanism_inputs")).run()
