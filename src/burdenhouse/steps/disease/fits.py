"""Fitting each cause, and setting the fit beside its observations."""

import json

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.methods.disease import Mode, ModelError, Posterior, Problem, find_mode
from burdenhouse.methods.disease.curves import reported_measures
from burdenhouse.partitions.stored import map_fits
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.disease.problems import Disease, diseases


def _list_of(texts: str, numbers: str, **others: pa.DataType) -> pa.DataType:
    fields = dict.fromkeys(texts.split(), pa.string()) | dict.fromkeys(numbers.split(), pa.float64())
    return pa.list_(pa.struct(others | fields))


_SCHEMA = pa.schema(
    {
        "cause_id": pa.int32(),
        "mode": pa.string(),
        "is_converged": pa.bool_(),
        "measures": pa.list_(pa.string()),
        "noise": _list_of("measure", "log_offset row_sd survey_sd inconsistency bias bias_se misfit"),
        "coefficients": _list_of("measure kind covariate", "val se prior_sd"),
        "observations": _list_of("", "fitted estimate lower upper residual", observation_id=pa.int32()),
        "mortality_record_ids": pa.list_(pa.int64()),
        "fault": pa.string(),
        "fault_observation_ids": pa.list_(pa.int32()),
    }
)


def fit_diseases(**tables: Relation) -> pa.Table:
    """One row for each cause: its fit, or else its fault."""
    causes = list(diseases(**tables))
    results = map_fits(fit_disease, [disease.problem.to_json() for disease in causes])
    rows = [
        {"cause_id": disease.grid.row["cause_id"], **_described(disease, result)}
        for disease, result in zip(causes, results, strict=True)
    ]
    return pa.Table.from_pylist(rows, _SCHEMA)


def fit_disease(plain: Row) -> Row:
    try:
        return {"mode": find_mode(Problem.from_json(plain)).to_json()}
    except ModelError as error:
        return {"fault": str(error), "rows": error.rows}


def _described(disease: Disease, result: Row) -> Row:
    ids = disease.used["observation_id"]
    if "fault" in result:
        at_fault = ids.take(result["rows"]) if result["rows"] else ids
        return {"fault": result["fault"], "fault_observation_ids": at_fault.to_pylist()}
    mode = Mode.from_json(result["mode"])
    posterior, measures = Posterior(disease.problem, mode), reported_measures(disease.problem)
    used = pa.table({"observation_id": ids, **posterior.observations()}).to_pylist()
    return {
        "mode": json.dumps(result["mode"]),
        "is_converged": bool(mode.is_converged),
        "measures": measures,
        "noise": posterior.noise(),
        "coefficients": [
            row for row in posterior.coefficients() if row["kind"] != "sex" or row["measure"] in measures
        ],
        "observations": used + _beside_left_out(disease, posterior, measures),
        "mortality_record_ids": disease.mortality_record_ids(),
    }


def _beside_left_out(disease: Disease, posterior: Posterior, measures: list[str]) -> list[Row]:
    """So marking rows as outliers holds them out."""
    tree = disease.grid.grid
    rows = disease.left_out.filter(
        pc.field("measure").isin(measures)
        & pc.field("location_id").isin(disease.grid.location_ids)
        & pc.field("year").isin(tree.years)
    )
    if not rows.num_rows:
        return []
    found = posterior.beside(*disease.maker.of_rows(rows, np.array(rows["measure"].to_pylist())))
    # The fit may know nothing of such a row's study covariates.
    is_biased = pc.list_value_length(rows["departures"]).to_numpy() > 0
    columns = {
        name: pa.array(values, mask=is_biased & (name != "estimate")) for name, values in found.items()
    }
    return list(pa.table({"observation_id": rows["observation_id"], **columns}).to_pylist())
