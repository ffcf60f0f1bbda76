"""Tuning and validating each series' model."""

import json

import numpy as np
import pyarrow as pa

from burdenhouse.methods import stgpr
from burdenhouse.partitions.stored import map_fits
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.observations.dismod import fit_dismod
from burdenhouse.steps.observations.problems import SeriesProblems, arguments

_HYPERPARAMETERS = ("zeta", "time_decay", "age_decay", "length_scale")
_HELD_OUT = ("prediction", "lower", "upper")
_SCHEMA = pa.schema(
    {
        "series_id": pa.int32(),
        "stage_one": pa.string(),
        **dict.fromkeys((*_HYPERPARAMETERS, "amplitude", "rmse", "coverage"), pa.float64()),
        "held_out_count": pa.int32(),
        "coefficients": pa.list_(
            pa.struct({"sex": pa.string(), "covariate": pa.string(), "val": pa.float64(), "se": pa.float64()})
        ),
        "pieces": pa.list_(pa.int32()),
        **dict.fromkeys((*_HELD_OUT, "non_sampling_variance", "fitted"), pa.list_(pa.float64())),
        "tuning": pa.string(),
        "fault": pa.string(),
        "fault_observation_ids": pa.list_(pa.int32()),
    }
)


def fit_series(**tables: Relation) -> pa.Table:
    """One row for each series: its fit, with lists that follow `pieces`, or else its fault."""
    problems = SeriesProblems(**tables)
    by_dismod = [series for series in problems.series if problems.is_dismod(series)]
    by_stgpr = [series for series in problems.series if not problems.is_dismod(series)]
    results = map_fits(tune_series, [problems.plain(series) for series in by_stgpr])
    results += map_fits(fit_dismod, [problems.dismod(series).problem.to_json() for series in by_dismod])
    for series, result in zip(by_stgpr + by_dismod, results, strict=True):
        pieces = problems.pieces(series)
        result |= {"series_id": series["series_id"], "pieces": pieces["piece"].to_pylist()}
        if "fault" in result:
            ids = pieces["observation_id"]
            result["fault_observation_ids"] = (
                ids.take(result["rows"]) if result["rows"] else ids
            ).to_pylist()
    return pa.Table.from_pylist(results, _SCHEMA)


def tune_series(plain: Row) -> Row:
    try:
        given = arguments(plain)
        tuning = stgpr.tune(**given)
        fit = stgpr.fit(**given, tuning=tuning)
    except stgpr.StGprError as error:
        return {"fault": f"{error.rule} {error.mend}", "rows": error.rows}
    stored = tuning.to_json()
    validation = stored["validation"] or {}
    return {
        **{name: stored[name] for name in _HYPERPARAMETERS},
        **{name: validation.get(name) for name in (*_HELD_OUT, "rmse", "coverage")},
        "held_out_count": validation.get("n", 0),
        "stage_one": plain["settings"]["stage_one"],
        "amplitude": float(np.mean([*fit.amplitude.values()])),
        "coefficients": [
            {"sex": sex, "covariate": name, "val": val, "se": fit.standard_errors[sex][name]}
            for sex, coefficients in fit.coefficients.items()
            for name, val in coefficients.items()
        ],
        "non_sampling_variance": fit.non_sampling_variance.tolist(),
        "tuning": json.dumps(stored | {"validation": None}),
    }
