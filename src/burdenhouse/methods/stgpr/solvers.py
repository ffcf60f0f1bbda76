"""Ways to multiply by the inverse of the data's covariance."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np
from scipy import sparse
from scipy.linalg import blas, cholesky

from burdenhouse.methods.arrays import Array, Ints, square_root


class Solver(Protocol):
    def solve(self, columns: Array) -> Array: ...


class Diagonal:
    def __init__(self, variance: Array) -> None:
        self._variance = variance

    def solve(self, columns: Array) -> Array:
        return columns / self._variance[:, None]


class Dense:
    def __init__(self, covariance: Array) -> None:
        self._factor = cholesky(covariance, lower=True, check_finite=False)

    def solve(self, columns: Array) -> Array:
        # Solving from the right suits rows that lie together in memory, and saves two transposed copies.
        half = blas.dtrsm(1.0, self._factor, columns.T, side=1, lower=True, trans_a=True)
        return blas.dtrsm(1.0, self._factor, half, side=1, lower=True, overwrite_b=True).T


class Linked:
    """Independent blocks of rows, plus shared effects: blocks + links @ covariance @ links.T.

    By Woodbury's identity the cost grows with the number of blocks, not with its cube.
    """

    def __init__(
        self, blocks: Sequence[tuple[Ints, Solver]], links: sparse.csr_array, covariance: Array
    ) -> None:
        self._blocks, self._links = blocks, links
        information = np.zeros_like(covariance)
        for rows, solver in blocks:
            used = np.unique(links[rows].indices)
            part = links[rows][:, used]
            information[np.ix_(used, used)] += part.T @ solver.solve(part.toarray())
        self._root = square_root(covariance)
        self._inner = Dense(np.eye(len(covariance)) + self._root @ information @ self._root)

    def solve(self, columns: Array) -> Array:
        shared = self._root @ self._inner.solve(self._root @ (self._links.T @ self._by_block(columns)))
        return self._by_block(columns - self._links @ shared)

    def _by_block(self, columns: Array) -> Array:
        result = np.empty_like(columns)
        for rows, solver in self._blocks:
            result[rows] = solver.solve(columns[rows])
        return result
