"""The PAFs of drinking, with the grams a day and the TMREL that they rest on."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.alcohol.pafs import drinking
from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        return study.run(
            drinking=partial(
                drinking,
                constants=dbt.ref("drinking_constants"),
                population=dbt.ref("int_drinking_population"),
                dalys=dbt.ref("int_drinking_dalys"),
            )
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
