"""Finished PAFs, moved from fractures to injuries, from a cause to its children, or drivers to victims."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.reallocation.finished import recall_for_reallocation
from burdenhouse.steps.mechanisms.reallocation.fractures import fractures
from burdenhouse.steps.mechanisms.reallocation.sub_causes import sub_causes
from burdenhouse.steps.mechanisms.reallocation.victims import victims
from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        earlier = [dbt.ref("int_alcohol_results"), dbt.ref("int_tobacco_results")]
        recall_for_reallocation(study, earlier, dbt.ref("int_measured_causes"))
        return study.run(
            fractures=partial(
                fractures,
                cells=dbt.ref("int_fracture_cells"),
                shares=dbt.ref("stg_fracture_shares"),
                per_sd=dbt.ref("fracture_risks_per_sd"),
            ),
            sub_causes=partial(sub_causes, members=dbt.ref("int_sub_causes")),
            victims=partial(victims, matrix=dbt.ref("stg_drink_driving_victims")),
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
