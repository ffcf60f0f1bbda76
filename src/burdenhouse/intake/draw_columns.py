"""Reading the columns `draw_0`, `draw_1`, ... as one list for each row."""

import re
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from burdenhouse.intake import limits
from burdenhouse.intake.batches import Batch
from burdenhouse.intake.labels import UnreadableError

DRAWS_TYPE = pa.list_(pa.float32())
DRAW_HEADER = re.compile(r"draw_?(\d{1,9})")


def find_draws(headers: Mapping[int, str], place: str) -> dict[int, int]:
    """Each draw's position, in the order of the draws' numbers."""
    found = sorted(
        (int(match[1]), position)
        for position, text in headers.items()
        if (match := DRAW_HEADER.fullmatch(text))
    )
    limits.check(place, "draws", len(found), limits.DRAWS, "Keep only as many as the study's `draws`.")
    if len(dict(found)) < len(found):
        raise UnreadableError("two columns are for the same draw.", "Remove or rename one.")
    return dict(found) if len(found) > 1 else {}


def summarise(draws: np.ndarray, numbers: dict[str, np.ndarray], batch: Batch) -> pa.Array:
    """The lists of `draws`, which has a column for each row. Their summaries fill the blanks of `numbers`."""
    is_number = np.abs(draws) <= np.finfo(np.float32).max
    has_all = is_number.all(axis=0)
    error = UnreadableError("some of a row's draws are blank or too large.", "Give all of them, or none.")
    batch.fault(~np.isnan(draws).all(axis=0) & ~has_all, error)
    lacks_val = has_all & np.isnan(numbers["val"])
    numbers["val"][lacks_val] = draws[:, lacks_val].mean(axis=0)
    lacks_bounds = has_all & np.isnan(numbers["lower"]) & np.isnan(numbers["upper"])
    if lacks_bounds.any():
        bounds = np.quantile(draws[:, lacks_bounds], [0.025, 0.975], axis=0)
        numbers["lower"][lacks_bounds], numbers["upper"][lacks_bounds] = bounds
    offsets = pa.array(np.append(0, has_all.cumsum()) * len(draws), pa.int32())
    values = pa.array(draws.T[has_all].astype(np.float32).ravel())
    return pa.ListArray.from_arrays(offsets, values, DRAWS_TYPE, mask=pa.array(~has_all))
