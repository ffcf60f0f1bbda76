"""Reading small relations as rows, and drawing from a row's interval."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler, interval_draws
from burdenhouse.steps.arrays import Relation, Row


def rows_of(relation: Relation) -> list[Row]:
    return list(relation.order("all").to_arrow_table().to_pylist())


def has_rows(relation: Relation) -> bool:
    return bool(relation.limit(1).fetchall())


def row_draws(row: Mapping[str, Any], sampler: Sampler, name: str, ceiling: float = np.inf) -> Floats:
    """[draws] of its `val`, `lower` and `upper`, from the random numbers of `name`."""
    val, lower, upper = (np.array([row[key]], float) for key in ("val", "lower", "upper"))
    return np.asarray(interval_draws(val, lower, upper, sampler.normal_scores([name]), ceiling=ceiling)[0])
