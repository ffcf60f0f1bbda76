"""The exposure intervals that studies compare, and the rule that closes open-ended ones."""

import numpy as np

from burdenhouse.methods.arrays import Array, Labels
from burdenhouse.methods.evidence.columns import finite_numbers, numbers
from burdenhouse.methods.evidence.errors import EvidenceError, count, reject
from burdenhouse.methods.evidence.studies import Studies

OPEN_CATEGORY_FACTOR = 1.5


def exposure_bounds(studies: Studies, study_id: Labels, notes: list[str]) -> Array:
    """Checked, closed intervals, as [row, (reference, alternative), (lower, upper)]."""
    bounds = np.empty((study_id.size, 2, 2))
    for group, prefix in enumerate(("ref", "alt")):
        for end, (suffix, read) in enumerate((("lower", finite_numbers), ("upper", numbers))):
            name = f"{prefix}_risk_{suffix}"
            if getattr(studies, name) is None:
                raise EvidenceError(
                    f"A continuous risk needs {name}.",
                    "Give both groups' exposure bounds; for a single dose, set lower and upper equal.",
                )
            bounds[:, group, end] = read(name, getattr(studies, name), study_id.size)
    reject(
        (bounds[..., 0] > bounds[..., 1]).any(axis=1),
        "An exposure interval's lower bound is above its upper bound.",
        "Swap the bounds, or leave the upper one blank for an open-ended category.",
    )
    open_ended = int((~np.isfinite(bounds)).any(axis=(1, 2)).sum())
    if open_ended:
        bounds = close_open_categories(bounds, study_id)
        notes.append(
            f"An open-ended category in {count(open_ended, 'row')} was given the width of the study's next "
            f"category below, or else closed at {OPEN_CATEGORY_FACTOR} times its lower bound."
        )
    reject(
        (bounds[:, 0] == bounds[:, 1]).all(axis=1),
        "The row compares an exposure with itself.",
        "Correct the bounds, or remove the row if it is the study's reference group.",
    )
    return bounds


def close_open_categories(bounds: Array, study_id: Labels) -> Array:
    """Give an open top category the width of the same study's highest closed category that starts below it.

    Where the study has none with any width, the upper bound is 1.5 times the lower.
    """
    closed = bounds.copy()
    lower, width = bounds[..., 0], bounds[..., 1] - bounds[..., 0]
    has_width = np.isfinite(width) & (width > 0)
    for row, group in zip(*np.nonzero(~np.isfinite(width)), strict=True):
        start = lower[row, group]
        below = has_width & (study_id == study_id[row])[:, None] & (lower < start)
        if below.any():
            closed[row, group, 1] = start + width[below & (lower == lower[below].max())].max()
        elif start > 0:
            closed[row, group, 1] = start * OPEN_CATEGORY_FACTOR
    reject(
        ~np.isfinite(closed).all(axis=(1, 2)),
        "An open-ended category starts at or below 0, and its study has no lower category to size it by.",
        "Give its upper bound.",
    )
    return closed
