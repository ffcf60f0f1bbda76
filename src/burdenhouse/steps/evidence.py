"""Fitting each risk-outcome pair's published results."""

import json
from collections import defaultdict
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.evidence import FORMS, EvidenceError, EvidenceFit, FitSettings, Studies
from burdenhouse.partitions.stored import map_fits
from burdenhouse.steps.arrays import Relation, Row, sorted_by, table_of

_BOUNDS = ("ref_risk_lower", "ref_risk_upper", "alt_risk_lower", "alt_risk_upper")
_CATEGORIES = ("ref_risk_cat", "alt_risk_cat")
_RESULT = ("study_id", "ln_rr", "ln_rr_se")
_SCORES = ("score", "beta", "beta_se", "gamma", "gamma_sd", "egger_p")
_ROW_RESULTS = ("prediction", "residual", "standardized_residual")
_POINT_NUMBERS = ("level", "per", "ln_rr", "ln_bprf", "sd", "inner_sd", "outer_sd")


def _floats(names: tuple[str, ...]) -> dict[str, pa.DataType]:
    return dict.fromkeys(names, pa.float64())


#: A fit that could not be made has these in place of its results.
FAULT_FIELDS = {"fault": pa.string(), "fault_record_ids": pa.list_(pa.int64())}
_SCHEMA = pa.schema(
    {
        "risk_id": pa.int32(),
        "cause_id": pa.int32(),
        "record_id": pa.int64(),
        "form": pa.string(),
        "stars": pa.int32(),
        **_floats((*_SCORES, "scored_from", "scored_to")),
        "selected_covariates": pa.list_(pa.string()),
        "notes": pa.list_(pa.string()),
        "points": pa.list_(
            pa.struct(
                {"category": pa.string(), **_floats(_POINT_NUMBERS), "loadings": pa.list_(pa.float64())}
            )
        ),
        "row_results": pa.list_(
            pa.struct({"record_id": pa.int64(), **_floats(_ROW_RESULTS), "is_trimmed": pa.bool_()})
        ),
        **FAULT_FIELDS,
    }
)


def fit_evidence(studies: Relation, settings: Relation) -> pa.Table:
    """One row for each pair: its scores, its curve's points and its rows' results, or else its fault."""
    rows_of = rows_by_pair(studies)
    pairs = sorted_by(settings, "risk_id", "cause_id").to_pylist()
    jobs = [
        {name: pair[name] for name in ("form", "uncertainty", "category", "fit")}
        | {"rows": [content(row) for row in rows_of[pair["risk_id"], pair["cause_id"]]]}
        for pair in pairs
    ]
    fitted = []
    for pair, result in zip(pairs, map_fits(fit_pair, jobs), strict=True):
        record_ids = [row["record_id"] for row in rows_of[pair["risk_id"], pair["cause_id"]]]
        for record_id, row_result in zip(record_ids, result.get("row_results", ()), strict=False):
            row_result["record_id"] = record_id
        result["fault_record_ids"] = [record_ids[position] for position in result.get("fault_rows", ())]
        fitted.append({**pair, **result, "record_id": min(record_ids)})
    return pa.Table.from_pylist(fitted, _SCHEMA)


def rows_by_pair(studies: Relation) -> dict[tuple[int, int], list[Row]]:
    """Each pair's rows, in an order that their place in the files does not change."""
    rows_of = defaultdict(list)
    for row in sorted(table_of(studies).to_pylist(), key=lambda row: (repr(content(row)), row["record_id"])):
        rows_of[row["risk_id"], row["cause_id"]].append(row)
    return rows_of


def content(row: Row) -> Row:
    """What a fit reads of a row."""
    covariates = {name: value for name, value in sorted(row["covariates"]) if value is not None}
    return {name: row.get(name) for name in (*_RESULT, *_BOUNDS, *_CATEGORIES)} | {"covariates": covariates}


def as_studies(rows: list[Row]) -> Studies:
    names = sorted({name for row in rows for name in row["covariates"]})
    columns: dict[str, Any] = {name: [row[name] for row in rows] for name in _RESULT}
    columns |= {name: np.array([row[name] for row in rows], dtype=float) for name in _BOUNDS}
    columns |= {name: [(row[name] or "").lower() for row in rows] for name in _CATEGORIES}
    covariates = {
        name: np.array([row["covariates"].get(name) for row in rows], dtype=float) for name in names
    }
    return Studies(**columns, covariates=covariates)


def fit_pair(job: Row) -> Row:
    try:
        form = _form(job["form"], job["rows"])
        fit = FORMS[form](as_studies(job["rows"]), FitSettings.from_mapping(json.loads(job["fit"])))
    except EvidenceError as error:
        return {
            "fault": f"{error.rule} {error.mend}",
            "fault_rows": error.rows or list(range(len(job["rows"]))),
        }
    row_results = {name: getattr(fit.rows, name).tolist() for name in _ROW_RESULTS}
    row_results["is_trimmed"] = fit.rows.trimmed.tolist()
    return {
        **{name: getattr(fit, name) for name in (*_SCORES, "form", "stars", "selected_covariates", "notes")},
        **dict(zip(("scored_from", "scored_to"), fit.score_range or (), strict=False)),
        "points": _points(fit, job["uncertainty"], job["category"]),
        "row_results": _as_rows(row_results),
    }


def _form(chosen: str | None, rows: list[Row]) -> str:
    comparisons = {tuple(str(row[name]).lower() for name in (*_BOUNDS, *_CATEGORIES)) for row in rows}
    if chosen == "dichotomous" and len(comparisons) > 1:
        rule = "The rows compare different exposures, which a dichotomous fit would pool as one."
        raise EvidenceError(rule, "Choose another form, or blank their exposure columns.")
    if chosen:
        return chosen
    if any(row[name] is not None for row in rows for name in _BOUNDS):
        return "spline"
    return "categorical" if any(row[name] for row in rows for name in _CATEGORIES) else "dichotomous"


def _points(fit: EvidenceFit, uncertainty: str, category: str) -> list[Row]:
    """The fitted risk as `relative_risks` would hold it, with the loadings that its draws are made from."""
    curve = fit.curve
    loadings = getattr(curve, f"{uncertainty}_loadings")
    values = {
        "ln_rr": curve.ln_rr,
        "ln_bprf": curve.ln_bprf,
        "inner_sd": curve.inner_spread,
        "outer_sd": curve.outer_spread,
        "loadings": loadings,
    }
    where: dict[str, list[Any]]
    if curve.levels is None:
        where = {"category": [category] if fit.form == "dichotomous" else list(curve.categories or ())}
    elif fit.form == "log_linear":
        # As a slope it holds at any exposure. As a curve it would be flat past the studies' range.
        span = curve.levels[-1] - curve.levels[0]
        values = {name: (value[-1:] - value[:1]) / span for name, value in values.items()}
        where = {"per": [1.0]}
    else:
        where = {"level": curve.levels.tolist()}
    values |= {name: np.abs(values[name]) for name in ("inner_sd", "outer_sd")}
    values["sd"] = np.linalg.norm(values["loadings"], axis=1)
    return _as_rows(where | {name: value.tolist() for name, value in values.items()})


def _as_rows(columns: dict[str, list[Any]]) -> list[Row]:
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]
