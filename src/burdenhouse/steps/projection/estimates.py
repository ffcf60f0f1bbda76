"""The projection's totals by scenario and year, taken draw by draw."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.steps.arrays import Relation, draws_by_id, sorted_by, stacked, table_of
from burdenhouse.steps.summaries import interval_columns, with_interval

_SCHEMA = pa.schema(
    {"place_year_id": pa.int64(), "cause_id": pa.int32(), "measure": pa.string(), "sex": pa.string()}
    | dict.fromkeys(("age_start", "age_end"), pa.float64())
    | dict.fromkeys(("scenario_id", "projected_year"), pa.int32())
    | {"lacks_exposure": pa.bool_(), "baseline_number": pa.float64()}
    | dict.fromkeys(interval_columns("number", "averted", "cumulative_averted"), pa.float64())
)


def estimate_projection(totals: Relation, cells: Relation) -> pa.Table:
    return stacked(_estimates(table_of(totals), table_of(cells)), _SCHEMA).combine_chunks()


def _estimates(totals: pa.Table, cells: pa.Table) -> Iterator[dict[str, Any]]:
    draws = draws_by_id(cells, "cell_id")
    keys = cells.drop_columns("draws").sort_by("cell_id")
    scenario_ids, years = (np.unique(keys[name].to_numpy()) for name in ("scenario_id", "projected_year"))
    is_known, lacks = (keys[name].to_numpy() for name in ("is_known", "lacks_exposure"))
    # Every series has every scenario and year.
    run = np.arange(len(scenario_ids) * len(years)).reshape(len(scenario_ids), len(years))
    for total in sorted_by(totals, *_SCHEMA.names[:6]).to_pylist():
        members = np.add.outer(total.pop("first_cells"), run)
        averted = draws[members].sum(axis=0)
        baseline = averted[0].copy()
        averted[0] = 0
        lacks_exposure = lacks[members].any(axis=0)
        averted[lacks_exposure & ~is_known[members].any(axis=0)] = np.nan
        yield (
            total
            | {
                "scenario_id": scenario_ids[:, None],
                "projected_year": years,
                "lacks_exposure": lacks_exposure,
            }
            | {"baseline_number": baseline.mean(axis=1, dtype=np.float64)}
            | with_interval("number", baseline - averted)
            | with_interval("averted", averted)
            | with_interval("cumulative_averted", averted.cumsum(axis=1))
        )
