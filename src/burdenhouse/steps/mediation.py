"""Mediation factors, computed from the rows of `mediation_effects`."""

from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler, interval_draws, ratio_draws
from burdenhouse.methods.mediation import Factor, by_adjustment, by_pathway, summarised
from burdenhouse.steps.arrays import Relation, table_of

# Not the study's draws: whether a factor is significant must not turn on their number or seed.
_SAMPLER = Sampler(draws=20_000, seed=0)
_SCHEMA = pa.schema(
    {
        "record_id": pa.int64(),
        **dict.fromkeys(("risk_id", "mediator_id", "cause_id"), pa.int32()),
        "origin": pa.string(),
        **dict.fromkeys(Factor._fields[:-1], pa.float64()),
        "is_significant": pa.bool_(),
    }
)


def compute_mediation(effects: Relation) -> pa.Table:
    rows = table_of(effects).sort_by("record_id").to_pylist()
    return pa.Table.from_pylist([row | factor_of(row)._asdict() for row in rows], _SCHEMA)


def factor_of(row: dict[str, Any]) -> Factor:
    def interval(name: str) -> tuple[Floats, Floats, Floats]:
        val, lower, upper = (np.array([row[name + end]], dtype=float) for end in ("", "_lower", "_upper"))
        return val, lower, upper

    names = ["mediation|total", "mediation|risk", "mediation|shift"]
    first, second, third = _SAMPLER.normal_scores(names).astype(np.float64)[:, None]
    total = ratio_draws(*interval("rr"), first)[0]
    if row["adjusted_rr"] is not None:
        correlation = row["correlation"] or 0.0
        scores = correlation * first + np.sqrt(1 - correlation**2) * second
        return summarised(by_adjustment(total, ratio_draws(*interval("adjusted_rr"), scores)[0]))
    change = interval_draws(*interval("shift"), third, floor=-np.inf)[0] / row["per"]
    return summarised(by_pathway(total, ratio_draws(*interval("mediator_rr"), second)[0], change))
