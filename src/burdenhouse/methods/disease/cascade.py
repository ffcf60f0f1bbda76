"""A linear Gaussian model on a tree of places, solved exactly by one pass up it and one down.

A place's coefficients are its parent's plus an effect of its own. Going up, each place hands its parent what
its data say of the parent. Coming down, the parent's estimate is the prior that the place's data update.
Unlike in DisMod-MR's cascade, no observation is then counted again at each level above it.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from burdenhouse.methods.arrays import Array, Ints, depths


def runs(labels: Ints) -> list[tuple[int, slice]]:
    """Each stretch of equal labels."""
    edges = [0, *(np.flatnonzero(np.diff(labels)) + 1), len(labels)]
    return [(int(labels[first]), slice(first, end)) for first, end in pairwise(edges)]


def accumulated(parent: Ints, shared: Array, own: Array) -> Array:
    """[place, column]: the shared coefficients, and then the sum of the effects from the root down."""
    totals = own.copy()
    for place in np.argsort(depths(parent), kind="stable")[1:]:
        totals[place] += totals[parent[place]]
    return np.hstack([np.tile(shared, (len(parent), 1)), totals])


class Cascade:
    """The posterior of: ``response`` = ``design`` @ its place's coefficients + standard normal noise.

    Priors are independent and centred on 0. ``own_sd`` is [place, column]. The root has no effect of its own.
    """

    def __init__(
        self, parent: Ints, place: Ints, design: Array, response: Array, shared_sd: Array, own_sd: Array
    ) -> None:
        self._parent, self._count = parent, len(shared_sd)
        self._downwards = np.argsort(depths(parent), kind="stable")[1:]
        self._up(place, design, response, shared_sd, own_sd)
        self._down()

    def _up(self, place: Ints, design: Array, response: Array, shared_sd: Array, own_sd: Array) -> None:
        count, (places, width) = self._count, own_sd.shape
        # The response rides along as one more shared column.
        top, within = np.zeros((count + 1, count + 1)), np.zeros((places, width, width))
        across = np.zeros((places, width, count + 1))
        for each, rows in runs(place):
            shared, own = np.column_stack([design[rows, :count], response[rows]]), design[rows, count:]
            top += shared.T @ shared
            within[each] += own.T @ own
            across[each] += own.T @ shared
        #: Given its parent's and the shared coefficients, a place's effect has this covariance, and the mean
        #: `_by_shared` @ (-shared, 1) - `_by_parent` @ the parent's.
        self._given = np.zeros_like(within)
        self._by_parent, self._by_shared = np.zeros_like(within), np.zeros_like(across)
        for each in self._downwards[::-1]:
            precision = own_sd[each] ** -2.0
            self._given[each] = np.linalg.inv(within[each] + np.diag(precision))
            self._by_parent[each] = self._given[each] @ within[each]
            self._by_shared[each] = self._given[each] @ across[each]
            top -= across[each].T @ self._by_shared[each]
            within[self._parent[each]] += precision[:, None] * self._by_parent[each]
            across[self._parent[each]] += precision[:, None] * self._by_shared[each]
        #: A square root of the shared coefficients' covariance.
        self.root = np.linalg.inv(np.linalg.cholesky(top[:count, :count] + np.diag(shared_sd**-2.0))).T
        self.shared = self.root @ (self.root.T @ top[:count, count])

    def _down(self) -> None:
        places, width, _ = self._given.shape
        self.own, self.own_variance, totals = (np.zeros((places, width)) for _ in range(3))
        #: A place's coefficients err by `_loading` @ the shared scores, and apart from that by `_apart`.
        self._loading, self._apart = np.zeros((places, width, self._count)), np.zeros_like(self._given)
        for each in self._downwards:
            above, by_parent, by_shared = self._parent[each], self._by_parent[each], self._by_shared[each]
            self.own[each] = by_shared @ np.append(-self.shared, 1) - by_parent @ totals[above]
            totals[each] = totals[above] + self.own[each]
            loading = -by_shared[:, :-1] @ self.root - by_parent @ self._loading[above]
            moved = by_parent @ self._apart[above]
            inherited = moved @ by_parent.T
            self.own_variance[each] = np.diag(self._given[each] + inherited) + (loading**2).sum(axis=1)
            self._loading[each] = self._loading[above] + loading
            self._apart[each] = self._given[each] + self._apart[above] - moved - moved.T + inherited

    def variances(self, place: Ints, design: Array) -> Array:
        """Of each row's ``design`` @ its place's coefficients."""
        found = np.empty(len(place))
        for each, rows in runs(place):
            shared, own = design[rows, : self._count], design[rows, self._count :]
            found[rows] = ((shared @ self.root + own @ self._loading[each]) ** 2).sum(axis=1)
            found[rows] += ((own @ self._apart[each]) * own).sum(axis=1)
        return np.maximum(found, 0)

    def errors(self, scores: Callable[[int | None, int], Array]) -> Callable[[int], Array]:
        """Gives [column, draw] for a place: joint draws of its coefficients, less their means.

        ``scores(place, count)`` gives standard normal [count, draw]. The shared ones' place is None.
        """
        shared = self.root @ scores(None, self._count)
        width = self._given.shape[1]
        known = {-1: np.zeros((width, shared.shape[1]))}
        parents = set(self._parent.tolist())

        def of_place(place: int) -> Array:
            if place in known or self._parent[place] < 0:
                return known.get(place, known[-1])
            above = of_place(int(self._parent[place]))
            fresh = np.linalg.cholesky(self._given[place]) @ scores(place, width)
            total = above + fresh - self._by_parent[place] @ above - self._by_shared[place, :, :-1] @ shared
            return known.setdefault(place, total) if place in parents else total

        return lambda place: np.vstack([shared, of_place(place)])
