"""The PAFs that accumulate along birth cohorts."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.cohorts.infections import by_absolute_risk, by_relative_risk
from burdenhouse.steps.mechanisms.cohorts.onsets import years_since_onset
from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        spans = dbt.ref("cohort_spans")
        hepatitis = partial(by_absolute_risk, spans=spans, built_in=dbt.ref("incidence_among_exposed"))
        return study.run(
            cumulative_incidence=partial(by_relative_risk, spans=spans),
            cumulative_hepatitis_b=hepatitis,
            cumulative_hepatitis_c=hepatitis,
            years_since_onset=partial(years_since_onset, spans=spans, persistence=dbt.ref("stg_persistence")),
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
