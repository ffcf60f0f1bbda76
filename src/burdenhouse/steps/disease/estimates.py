"""Each cause's estimates and draws, a place at a time."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.disease import Mode, Posterior
from burdenhouse.methods.disease.measures import PREVALENCE
from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.arrays import Relation, batch_of, packed_where, table_of
from burdenhouse.steps.disease.problems import Disease, diseases
from burdenhouse.steps.observations.grids import SEX_LABELS

_SCHEMA = pa.schema(
    {
        **dict.fromkeys(("cause_id", "location_id", "year"), pa.int32()),
        **dict.fromkeys(("measure", "sex"), pa.string()),
        **dict.fromkeys(("age_start", "age_end", "val", "lower", "upper"), pa.float64()),
        "draws": pa.list_(pa.float32()),
    }
)


def estimate_diseases(fits: Relation, settings: Relation, **tables: Relation) -> pa.RecordBatchReader:
    """A row for each measure and cell. The headline draws are those of prevalence in the last year."""
    fit_of = {row["cause_id"]: row for row in table_of(fits.select("cause_id, mode, measures")).to_pylist()}
    (setting,) = table_of(settings).to_pylist()
    sampler = Sampler(setting["draws"], setting["seed"])
    batches = (
        batch
        for disease in diseases(**tables)
        # A cause that could not be fitted stops the build at the checks that follow.
        if (fit := fit_of[disease.grid.row["cause_id"]])["mode"]
        for batch in _estimates(disease, fit, sampler, setting["keep_draws"])
    )
    return pa.RecordBatchReader.from_batches(_SCHEMA, batches)


def _estimates(
    disease: Disease, fit: dict[str, Any], sampler: Sampler, keep: str
) -> Iterator[pa.RecordBatch]:
    grid, years = disease.grid, np.array(disease.grid.row["years"])
    posterior = Posterior(disease.problem, Mode.from_json(json.loads(fit["mode"])))
    errors = posterior.errors(sampler, f"disease|{grid.row['cause']}", grid.grid.places)
    for place in grid.place(grid.row["location_ids"]):
        cells, rows = disease.maker.of_place(place, years, fit["measures"])
        estimates = posterior.estimate(cells, rows)
        columns = {
            "cause_id": grid.row["cause_id"],
            "location_id": grid.location_ids[place],
            "year": years[rows.cell],
            "measure": rows.measure,
            "sex": np.array(SEX_LABELS)[rows.sex],
            "age_start": rows.age_start,
            "age_end": rows.age_end,
            "val": estimates.value,
        }
        if sampler.draws:
            columns["lower"], columns["upper"] = estimates.interval()
        if sampler.draws and keep != "none":
            is_kept = (keep == "all") | ((rows.measure == PREVALENCE) & (rows.cell == len(years) - 1))
            columns["draws"] = packed_where(is_kept, estimates.draws(errors(place), is_kept))
        yield batch_of(columns, _SCHEMA)
