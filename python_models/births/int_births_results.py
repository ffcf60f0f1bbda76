"""The PAFs of the grid of gestation and birthweight, and of the particulate matter that shifts it."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.births.attribution import birth_grid
from burdenhouse.steps.mechanisms.births.inputs import Tables
from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        tables = Tables(
            margins=dbt.ref("birth_margins"),
            constants=dbt.ref("birth_constants"),
            death_rates=dbt.ref("int_infant_death_rates"),
            shared_curves=dbt.ref("stg_shared_curves"),
            exposed_risks=dbt.ref("stg_exposed_risks"),
        )
        return study.run(birth_grid=partial(birth_grid, tables=tables))

    return run_mechanisms(
        session, dbt.ref("int_mechanism_inputs"), run, earlier=[dbt.ref("int_cells_results")]
    )
