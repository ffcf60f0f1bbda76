"""Smokers' doses and the PAFs of smoking, and exposure to secondhand smoke and chewing tobacco."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study
from burdenhouse.steps.mechanisms.tobacco import chewing, doses, envelope, secondhand, smokers, smoking


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        surveyed = smokers.Smokers(
            study, dbt.ref("int_tobacco_population"), dbt.ref("stg_locations"), has_draws=True
        )
        supply = envelope.Supply(dbt.ref("int_tobacco_supply_estimates"), dbt.ref("int_tobacco_supply_rows"))
        lacks: doses.Lacks = {}
        return study.run(
            smoking_doses=partial(doses.derive_doses, surveyed, supply, lacks),
            smoking=partial(smoking.find_pafs, dbt.ref("tobacco_constants"), lacks),
            secondhand_dose=secondhand.add_dose,
            secondhand_smoke=secondhand.derive_exposure,
            chewing_tobacco=chewing.derive_exposure,
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
