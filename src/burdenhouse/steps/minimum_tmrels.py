"""TMRELs found, draw by draw, at the minimum of a risk's burden-weighted curves."""

from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.evidence import minimum_risk_level
from burdenhouse.methods.risk_functions import Curve
from burdenhouse.steps.arrays import Relation, sampler_of, table_of
from burdenhouse.steps.risk_functions import RiskFunctions

_SCHEMA = pa.schema({"risk_id": pa.int32(), "group_id": pa.int32(), "draws": pa.list_(pa.float64())})
_LOG_LINEAR_POINTS = 101


def find_minimum_tmrels(weights: Relation, functions: Relation, settings: Relation) -> pa.Table:
    """The draws of each ruled risk's TMREL in each group. A risk with no burden or no range gets none."""
    rows_of = defaultdict(list)
    for row in table_of(weights).to_pylist():
        rows_of[row["risk_id"]].append(row)
    if not rows_of:
        return _SCHEMA.empty_table()
    risk_functions = RiskFunctions(table_of(functions), sampler_of(settings))
    tmrels = []
    for risk_id, rows in rows_of.items():
        rule = rows[0]
        groups, function_ids = (sorted({row[key] for row in rows}) for key in ("group_id", "function_id"))
        burden = np.zeros((len(groups), len(function_ids)))
        for row in rows:
            burden[groups.index(row["group_id"]), function_ids.index(row["function_id"])] = row["burden"]
        curves = _ln_curves([risk_functions.dose_response(each) for each in function_ids], rule["within"])
        if not burden.any() or not curves:
            continue
        # A group without burden has nothing of its own to go by, and takes everyone's.
        is_pooled = ~burden.any(axis=1) | (not rule["by_group"])
        burden[is_pooled] = burden.sum(axis=0)
        distinct, position = np.unique(burden, axis=0, return_inverse=True)
        levels, ln_rr = zip(*curves, strict=True)
        within = rule["within"] and tuple(rule["within"])
        draws = minimum_risk_level(levels, ln_rr, distinct, scale=rule["scale"], within=within)[position]
        tmrels += [
            {"risk_id": risk_id, "group_id": g, "draws": d} for g, d in zip(groups, draws, strict=True)
        ]
    return pa.Table.from_pylist(tmrels, _SCHEMA)


def _ln_curves(functions: list[Any], within: list[float] | None) -> list[tuple[Floats, Floats]]:
    """Levels and ln RR. A log-linear risk has no levels of its own, and is laid over the others' range."""
    ends = within or [end for each in functions if isinstance(each, Curve) for end in each.levels[[0, -1]]]
    if not ends:
        return []
    span = np.linspace(min(ends), max(ends), _LOG_LINEAR_POINTS)
    return [
        (each.levels, np.log(each.relative_risks))
        if isinstance(each, Curve)
        else (span, (span - span[0])[:, None] * each.slope)
        for each in functions
    ]
