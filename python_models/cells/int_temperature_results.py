"""The PAFs of heat and cold, and the temperature that divides them."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.cells.temperature import find_temperature_pafs
from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        bins, surfaces = dbt.ref("int_temperature_bins"), dbt.ref("stg_temperature_risks")
        return study.run(temperature=partial(find_temperature_pafs, bins=bins, surfaces=surfaces))

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
