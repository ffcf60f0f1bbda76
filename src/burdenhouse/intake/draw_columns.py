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
_DISAGREEMENT = UnreadableError(
    "the mean of a row's draws is far from its `val`, or outside its bounds.",
    "Give the draws in the unit of `val`, and not as logarithms. Or leave `val` and the bounds blank.",
)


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


def summarise(draws: np.ndarray, numbers: dict[str, np.ndarray], batch: Batch, rounding: float) -> pa.Array:
    """The lists of `draws`, which has a column for each row. Their summaries fill the blanks of `numbers`."""
    is_number = np.abs(draws) <= np.finfo(np.float32).max
    has_all = is_number.all(axis=0)
    error = UnreadableError("some of a row's draws are blank or too large.", "Give all of them, or none.")
    batch.fault(~np.isnan(draws).all(axis=0) & ~has_all, error)
    disagrees = has_all.copy()
    given = (numbers[name][has_all] for name in ("val", "lower", "upper"))
    disagrees[has_all] = _disagree(draws[:, has_all], rounding, *given)
    batch.fault(disagrees, _DISAGREEMENT)
    lacks_val = has_all & np.isnan(numbers["val"])
    numbers["val"][lacks_val] = draws[:, lacks_val].mean(axis=0)
    lacks_bounds = has_all & np.isnan(numbers["lower"]) & np.isnan(numbers["upper"])
    if lacks_bounds.any():
        bounds = np.quantile(draws[:, lacks_bounds], [0.025, 0.975], axis=0)
        numbers["lower"][lacks_bounds], numbers["upper"][lacks_bounds] = bounds
    offsets = pa.array(np.append(0, has_all.cumsum()) * len(draws), pa.int32())
    values = pa.array(draws.T[has_all].astype(np.float32).ravel())
    return pa.ListArray.from_arrays(offsets, values, DRAWS_TYPE, mask=pa.array(~has_all))


def _disagree(
    draws: np.ndarray, rounding: float, val: np.ndarray, lower: np.ndarray, upper: np.ndarray
) -> np.ndarray:
    """`val` may be a median, which lies within one SD of the mean, and these may be a few of many draws."""
    mean, spread = draws.mean(axis=0), draws.std(axis=0, ddof=1)
    chance = spread / np.sqrt(len(draws))
    gap, slack = np.abs(mean - val), rounding + 0.02 * np.abs(mean)
    is_far = gap > np.fmax(spread + 6 * chance, (upper - lower) / 2) + slack
    is_outside = np.fmax(lower - mean, mean - upper) > chance + slack
    # A few huge draws can lift a mean above its upper bound, and then `val` is there too.
    return is_far | (is_outside & ~(gap <= slack))
