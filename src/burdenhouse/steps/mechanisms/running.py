"""Running a model's mechanisms on the study as it is, and again in each variant that acts on their risks."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.steps.arrays import Relation
from burdenhouse.steps.mechanisms.study import Study


def run_mechanisms(
    session: Any, inputs: Relation, run: Callable[[Study], pa.Table], earlier: Sequence[Relation] = ()
) -> pa.Table:
    factual = Study(session, inputs, earlier)
    tables = [run(factual)]
    estimates = tables[0].filter(pc.field("place_year_id").is_valid())
    found = set(estimates["risk_id"].unique().to_pylist())
    found |= {factual.members[risk_id]["owner_id"] for risk_id in found}
    acted_on = defaultdict(set)
    changing = factual.read("int_variant_risks").filter("is_exposed_anew")
    for variant_id, risk_id in changing.select("variant_id, risk_id").fetchall():
        acted_on[variant_id].add(risk_id)
    for variant_id in sorted(acted_on):
        if acted_on[variant_id] & found:
            tables.append(run(Study(session, inputs, earlier, (variant_id, factual))))
    return pa.concat_tables(tables)
