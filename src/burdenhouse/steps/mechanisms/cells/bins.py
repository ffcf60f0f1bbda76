"""A place's grid cells or person-days, as SQL has merged them."""

from typing import NamedTuple

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler, interval_draws
from burdenhouse.steps.arrays import numbers

#: Sorting by these makes sums the same whatever the order of the input rows.
ORDER = ("val", "lower", "upper", "weight")


class Bins(NamedTuple):
    """In ascending order of exposure."""

    shares: Floats
    #: [bins, draws]. They rise and fall together.
    levels: Floats
    lowest: float
    highest: float
    #: An input row from the lowest bin, and one from the highest.
    end_records: tuple[int, int]

    @property
    def mean(self) -> Floats:
        return self.shares @ self.levels


def draw_bins(table: pa.Table, sampler: Sampler, name: str, is_signed: bool = False) -> Bins:
    val, lower, upper, weight = numbers(table, *ORDER)
    scores = sampler.normal_scores([name] * len(val))
    floor = -np.inf if is_signed or min(val.min(), lower.min()) < 0 else 0.0
    records = table["record_id"]
    return Bins(
        weight / weight.sum(),
        interval_draws(val, lower, upper, scores, floor),
        val[0],
        val[-1],
        (records[0].as_py(), records[-1].as_py()),
    )
