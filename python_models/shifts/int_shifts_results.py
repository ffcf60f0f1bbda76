"""The PAFs of risks that act by shifting a mediator, and the bone lead that blood lead leaves."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.shifts.iron import paf_difference
from burdenhouse.steps.mechanisms.shifts.lead import bone_lead, iq_shift
from burdenhouse.steps.mechanisms.shifts.mediators import mediator_shift
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        pathways = dbt.ref("int_shift_pathways")
        constants = dbt.ref("lead_constants")
        return study.run(
            mediator_shift=partial(mediator_shift, pathways=pathways),
            bone_lead=partial(bone_lead, pathways=pathways, constants=constants),
            iq_shift=partial(iq_shift, constants=constants),
            paf_difference=paf_difference,
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
