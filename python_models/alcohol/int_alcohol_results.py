"""The PAFs of drinking, with the grams a day and the TMREL that they rest on."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.alcohol.pafs import drinking
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    return Study(session, dbt.ref("int_mechanism_inputs")).run(
        drinking=partial(
            drinking,
            constants=dbt.ref("drinking_constants"),
            population=dbt.ref("int_drinking_population"),
            dalys=dbt.ref("int_drinking_dalys"),
        )
    )
