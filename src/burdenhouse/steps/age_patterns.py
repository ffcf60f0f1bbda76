"""Attenuation factors estimated from results by age."""

from collections import defaultdict

import numpy as np
import pyarrow as pa

from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.evidence import EvidenceError, fit_age_pattern, reference_age
from burdenhouse.steps.arrays import Relation, Row, table_of
from burdenhouse.steps.evidence import FAULT_FIELDS, as_studies, content, rows_by_pair

# The factors' intervals are part of the fit, so they do not follow the study's draws or seed.
_SAMPLER = Sampler(draws=2000, seed=0)
_SCHEMA = pa.schema(
    {
        "risk_id": pa.int32(),
        "cause_id": pa.int32(),
        **dict.fromkeys(("age_start", "age_end", "val", "lower", "upper"), pa.float64()),
        "notes": pa.list_(pa.string()),
        **FAULT_FIELDS,
    }
)


def fit_age_factors(wanted: Relation, by_age: Relation, studies: Relation) -> pa.Table:
    """A factor for each wanted pair and age band, or one row with the pair's fault."""
    bands_of = defaultdict(list)
    for band in table_of(wanted).to_pylist():
        bands_of[band["risk_id"], band["cause_id"]].append(band)
    pattern_rows, study_rows = rows_by_pair(by_age), rows_by_pair(studies)
    factors = []
    for pair, bands in bands_of.items():
        first = bands[0]
        rows = study_rows[pair]
        try:
            reference = first["reference_age"] or _reference_age(rows)
            rows = pattern_rows[first["risk_id"], first["given_cause_id"]]
            factors += _factors(bands, rows, reference)
        except EvidenceError as error:
            record_ids = [rows[position]["record_id"] for position in error.rows or range(len(rows))]
            factors.append(first | {"fault": f"{error.rule} {error.mend}", "fault_record_ids": record_ids})
    return pa.Table.from_pylist(factors, _SCHEMA)


def _reference_age(rows: list[Row]) -> float:
    if ageless := [position for position, row in enumerate(rows) if row["mean_age"] is None]:
        mend = "Give every row its `mean_age` at follow-up, or set `reference_age` in study.yml."
        raise EvidenceError("The age that the fitted risk describes is not known.", mend, ageless)
    return reference_age([row["mean_age"] for row in rows], [row["ln_rr_se"] for row in rows])


def _factors(bands: list[Row], rows: list[Row], reference: float) -> list[Row]:
    studies = as_studies([content(row) for row in rows])
    pattern = fit_age_pattern(studies, [row["mean_age"] for row in rows], bands[0]["attenuation_scale"])
    ages = [band["mid_age"] for band in bands]
    scores = _SAMPLER.normal_scores(map(str, range(pattern.score_count)))
    lower, upper = np.quantile(pattern.factors(ages, reference, scores), [0.025, 0.975], axis=1)
    return [
        band | {"val": val, "lower": low, "upper": high, "notes": pattern.notes}
        for band, val, low, high in zip(bands, pattern.factors(ages, reference), lower, upper, strict=True)
    ]
