"""Checked conversions of the columns that a caller passes in."""

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array, Labels
from burdenhouse.methods.evidence.errors import EvidenceError, reject


def numbers(name: str, values: ArrayLike, size: int | None = None) -> Array:
    """A column of floats. None becomes NaN."""
    try:
        column = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        rows = [row for row, value in enumerate(np.ravel(np.array(values, dtype=object))) if _is_text(value)]
        raise EvidenceError(f"{name} must hold numbers.", "Replace the text by a number.", rows) from None
    _check_shape(name, column.shape, size)
    return column


def finite_numbers(name: str, values: ArrayLike, size: int | None = None) -> Array:
    column = numbers(name, values, size)
    reject(~np.isfinite(column), f"{name} is blank or infinite.", "Give its value or remove the row.")
    return column


def labels(name: str, values: ArrayLike, size: int) -> Labels:
    """A column of names, none of them blank."""
    column = np.array(values, dtype=object)
    _check_shape(name, column.shape, size)
    # NaN is the one value that differs from itself.
    text = np.array(["" if value is None or value != value else str(value) for value in column], dtype=str)
    reject(np.char.strip(text) == "", f"{name} is blank.", "Fill it in or remove the row.")
    return text


def _check_shape(name: str, shape: tuple[int, ...], size: int | None) -> None:
    if len(shape) != 1 or size not in (None, shape[0]):
        expected = "one value for each row" if size is None else f"one value for each of the {size} rows"
        raise EvidenceError(f"{name} has the shape {shape}.", f"Give {expected}.")


def _is_text(value: object) -> bool:
    try:
        np.float64(value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        return True
    return False
