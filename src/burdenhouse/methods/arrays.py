"""The types of arrays, and the few operations on them that several methods share."""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

#: Of either precision: draws are float32, and central values float64.
Floats = NDArray[np.floating]
#: Always float64, as fits need.
Array = NDArray[np.float64]
Ints = NDArray[np.intp]
Flags = NDArray[np.bool_]
Labels = NDArray[np.str_]

_Written = TypeVar("_Written", Array, Floats)


def blocks(length: int, size: int) -> Iterator[slice]:
    """Slices that cover an axis, each of ``size`` and at least 1.

    >>> [list(range(5))[block] for block in blocks(5, 2)]
    [[0, 1], [2, 3], [4]]
    """
    size = max(size, 1)
    return (slice(start, start + size) for start in range(0, length, size))


def between(start: Floats, end: _Written, fraction: Floats) -> _Written:
    """start + fraction x (end - start), written over ``end``."""
    end -= start
    end *= fraction
    end += start
    return end


def square_root(covariance: Floats) -> Array:
    """The symmetric root, which is unique and, unlike Cholesky's, exists for a singular matrix."""
    values, vectors = np.linalg.eigh(covariance)
    return (vectors * np.sqrt(np.maximum(values, 0))) @ vectors.T


def depths(parent: Ints) -> Ints:
    """Each node's steps from the root, whose ``parent`` is -1.

    >>> depths(np.array([2, 0, -1])).tolist()
    [1, 2, 0]
    """
    depth, above = np.zeros(len(parent), dtype=np.intp), parent
    while (above >= 0).any():
        depth += above >= 0
        above = np.where(above >= 0, parent[above], -1)
    return depth
