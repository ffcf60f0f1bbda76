"""Fitting each series' crosswalks."""

from typing import Any

import pyarrow as pa

from burdenhouse.methods.crosswalks import Adjustment, Comparison, Definition, fit_crosswalk
from burdenhouse.steps.arrays import Relation, table_of, tables_by

_SCHEMA = pa.schema(
    {
        "series_id": pa.int32(),
        "departure": pa.string(),
        **dict.fromkeys(("beta", "beta_se", "gamma"), pa.float64()),
        "is_supplied": pa.bool_(),
        "trimmed_pair_ids": pa.list_(pa.int64()),
    }
)


def fit_crosswalks(observations: Relation, pairs: Relation, supplied: Relation, models: Relation) -> pa.Table:
    """A row for each series and alternative definition. `beta` is null if no path reaches it."""
    trim_of = {row["risk_id"]: row["crosswalk_trim"] for row in table_of(models).to_pylist()}
    pairs_of, supplied_of = tables_by(pairs, "series_id", "pair_id"), tables_by(supplied, "series_id")
    alternatives = observations.filter("departure != '' and not is_outlier")
    wanted = alternatives.aggregate("series_id, risk_id, list_sort(list(distinct departure))").order("all")
    results = []
    for series_id, risk_id, departures in wanted.fetchall():
        rows = _rows(pairs_of, series_id)
        comparisons = [
            Comparison(_parts(row["departure"]), _parts(row["other_departure"]), *_result(row))
            for row in rows
        ]
        given = {
            row["departure"]: Adjustment(row["val"], row["se"], row["gamma"])
            for row in _rows(supplied_of, series_id)
        }
        fit = fit_crosswalk([*map(_parts, departures)], comparisons, given, trim_of[risk_id])
        trimmed = [row["pair_id"] for row, is_trimmed in zip(rows, fit.is_trimmed, strict=True) if is_trimmed]
        for departure, adjustment in zip(departures, fit.adjustments, strict=True):
            values = (
                series_id,
                departure,
                *(adjustment or [None] * 3),
                _parts(departure) <= set(given),
                trimmed,
            )
            results.append(dict(zip(_SCHEMA.names, values, strict=True)))
    return pa.Table.from_pylist(results, _SCHEMA)


def _rows(tables: dict[int, pa.Table], series_id: int) -> list[dict[str, Any]]:
    return tables[series_id].to_pylist() if series_id in tables else []


def _result(pair: dict[str, Any]) -> tuple[float, float | None, str]:
    return pair["difference"], pair["se"], pair["study"]


def _parts(departure: str) -> Definition:
    return frozenset(departure.split(" + ")) - {""}
