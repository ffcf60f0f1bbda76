"""The excess PM2.5 of each cooking fuel, and then the PAFs of risks with grid cells or with that excess."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.cells.grids import find_grid_pafs
from burdenhouse.steps.mechanisms.cells.household import Household
from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        household = Household(
            study,
            shared_curves=dbt.ref("stg_shared_curves"),
            exposed=dbt.ref("stg_exposed_risks"),
            terms=dbt.ref("household_terms"),
            fuels=dbt.ref("household_fuels"),
            ratios=dbt.ref("household_ratios"),
            incomes=dbt.ref("int_incomes"),
        )
        return study.run(
            household_levels=household.derive_levels,
            grid_cells=partial(find_grid_pafs, bins=dbt.ref("int_grid_bins"), household=household),
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
