"""Feeds table rows to the shared draw functions, in double precision."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from benchmarks.baseline.strata import Floats
from burdenhouse.methods.draws import Sampler


def estimates(rows: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    val, lower, upper = (rows[column].to_numpy(dtype=np.float64) for column in ("val", "lower", "upper"))
    return val, lower, upper


def scores(sampler: Sampler, names: Iterable[str]) -> Floats:
    return sampler.normal_scores(names).astype(np.float64)
