"""Fitting each risk's ensemble weights to its measured people."""

from typing import Any

import pyarrow as pa

from burdenhouse.methods.surveys import SurveyError, fit_weights
from burdenhouse.steps.arrays import Relation, tables_by

_SCHEMA = pa.schema(
    {
        "risk_id": pa.int32(),
        **dict.fromkeys(("sex", "family", "note"), pa.string()),
        **dict.fromkeys(("val", "ks", "family_ks"), pa.float64()),
    }
)


def fit_ensemble_weights(samples: Relation) -> pa.Table:
    """A row for each risk, sex and family. Weights for both sexes serve a sex that has too few people."""
    rows: list[dict[str, Any]] = []
    for risk_id, people in tables_by(samples, "risk_id").items():
        subsets_of = {
            sex: [_sample(each) for each in tables_by(table, "subset", "val", "weight").values()]
            for sex, table in tables_by(people, "sex").items()
        }
        subsets_of["Both"] = [subset for subsets in subsets_of.values() for subset in subsets]
        for sex, subsets in subsets_of.items():
            try:
                fit = fit_weights(subsets)
            except SurveyError as error:
                rows += [{"risk_id": risk_id, "sex": sex, "note": error.rule}] if sex == "Both" else []
                continue
            rows += [
                {"risk_id": risk_id, "sex": sex, "family": family, "ks": fit.ks, "family_ks": ks}
                | {"val": fit.weights.get(family, 0.0)}
                for family, ks in fit.family_ks.items()
            ]
    return pa.Table.from_pylist(rows, _SCHEMA)


def _sample(people: pa.Table) -> tuple[Any, Any]:
    return people["val"].to_numpy(), people["weight"].to_numpy()
