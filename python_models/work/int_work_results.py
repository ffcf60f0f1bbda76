"""The exposure and the PAFs of occupational risks."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study
from burdenhouse.steps.mechanisms.work.asbestos import impact_of_marker
from burdenhouse.steps.mechanisms.work.industries import by_industry
from burdenhouse.steps.mechanisms.work.injuries import injuries_at_work
from burdenhouse.steps.mechanisms.work.occupations import by_occupation


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        spans, deaths = dbt.ref("working_life"), dbt.ref("int_work_deaths")
        rates, turnover = dbt.ref("stg_workplace_exposure"), dbt.ref("stg_turnover_factors")
        return study.run(
            industries=partial(by_industry, spans=spans, rates=rates, turnover=turnover),
            occupations=partial(by_occupation, spans=spans),
            injury_ratio=partial(injuries_at_work, spans=spans, deaths=deaths),
            impact_ratio=partial(impact_of_marker, spans=spans, deaths=deaths),
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
