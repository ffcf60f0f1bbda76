"""What `Results` has gathered, as the rows of `int_mechanism_results`."""

import zlib
from collections import defaultdict

import numpy as np
import pyarrow as pa

from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.summary_exposure import summary_exposure
from burdenhouse.methods.totals import interval
from burdenhouse.steps.arrays import Row, packed_where
from burdenhouse.steps.mechanisms.earlier import CENTRAL_OF

DRAW_COLUMNS = tuple(CENTRAL_OF)
SCHEMA = pa.schema(
    {
        "kind": pa.string(),
        "variant_id": pa.int32(),
        "mechanism": pa.string(),
        "place_year_id": pa.int64(),
        "risk_id": pa.int32(),
        # The order of a place's rows, and a number for each that no change in another place moves.
        "position": pa.int32(),
        "result_id": pa.int64(),
        **dict.fromkeys(("group_ids", "cause_ids"), pa.list_(pa.int32())),
        **dict.fromkeys(("paf_measure", "category"), pa.string()),
        **dict.fromkeys(("val", "lower", "upper", "level", "sd"), pa.float64()),
        **dict.fromkeys(DRAW_COLUMNS, pa.list_(pa.float32())),
        "message": pa.string(),
        "record_ids": pa.list_(pa.int64()),
    }
)
#: Which of a cause's PAFs its summary exposure value is taken from.
_SEV_MEASURES = ("all", "YLLs", "Deaths", "DALYs", "YLDs")


def summary_exposure_rows(rows: list[Row], sampler: Sampler) -> list[Row]:
    """(mean RR - 1) / (highest RR - 1), averaged over each group's causes."""
    counted = [row for row in rows if row.get("highest_risk") is not None]
    counted.sort(key=lambda row: -_SEV_MEASURES.index(row["paf_measure"]))
    pafs, highest = np.empty((2, len(counted), sampler.width), sampler.dtype)
    chosen: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    for line, row in enumerate(counted):
        pafs[line], highest[line] = row["draws"], row["highest_risk"]
        for group_id in row["group_ids"]:
            chosen[row["risk_id"], group_id] |= dict.fromkeys(row["cause_ids"], line)
    values = summary_exposure(pafs, highest)
    return [
        {name: counted[lines[0]][name] for name in ("mechanism", "place_year_id", "risk_id")}
        | {"kind": "sev", "group_ids": [group_id], "cause_ids": sorted(line_of)}
        | {"draws": values[lines].mean(axis=0)}
        for (_, group_id), line_of in chosen.items()
        for lines in [list(line_of.values())]
    ]


def as_batch(rows: list[Row], sampler: Sampler, variant_id: int) -> pa.RecordBatch:
    """One place's rows, with the means and intervals of their draws."""
    for position, row in enumerate(rows):
        label = f"{row['mechanism']}|{row['risk_id']}".encode()
        row |= {
            "variant_id": variant_id,
            "position": position,
            "result_id": zlib.crc32(label) << 24 | position,
        }
    plain = pa.schema([field for field in SCHEMA if field.name not in DRAW_COLUMNS])
    columns = dict(zip(plain.names, pa.RecordBatch.from_pylist(rows, plain).columns, strict=True))
    for column, central in CENTRAL_OF.items():
        is_given = np.array([row.get(column) is not None for row in rows])
        draws = np.array([row[column] for row in rows if row.get(column) is not None], sampler.dtype)
        draws = draws.reshape(-1, sampler.width)
        found = {central: draws.mean(axis=1, dtype=np.float64)}
        if column == "draws" and sampler.draws:
            found["lower"], found["upper"] = interval(draws.copy()).T
        for name, values in found.items():
            spread = np.zeros(len(rows))
            spread[is_given] = values
            columns[name] = pa.array(spread, mask=~is_given)
        columns[column] = packed_where(is_given & (sampler.draws > 0), draws)
    return pa.RecordBatch.from_pydict(columns, SCHEMA)
