"""Categories from nested shares and from distributions, and the PAFs that are shares or allow for overlap."""

from functools import partial
from typing import Any

from burdenhouse.steps.mechanisms.running import run_mechanisms
from burdenhouse.steps.mechanisms.shares.cuts import cut_distribution
from burdenhouse.steps.mechanisms.shares.direct import direct_shares
from burdenhouse.steps.mechanisms.shares.nested import nested_shares
from burdenhouse.steps.mechanisms.shares.overlap import overlap
from burdenhouse.steps.mechanisms.study import Study


def model(dbt: Any, session: Any) -> Any:
    def run(study: Study) -> Any:
        limits = dbt.ref("share_limits")
        cuts, distributions = dbt.ref("category_cuts"), dbt.ref("cut_distributions")
        splits, joint = dbt.ref("nested_shares"), dbt.ref("stg_growth_overlap")
        return study.run(
            nested_shares=partial(nested_shares, splits=splits, limits=limits),
            direct_shares=partial(direct_shares, limits=limits),
            cut_distribution=partial(cut_distribution, cuts=cuts, distributions=distributions, limits=limits),
            overlap=partial(overlap, joint=joint, columns=("stunting", "wasting", "underweight")),
        )

    return run_mechanisms(session, dbt.ref("int_mechanism_inputs"), run)
