"""Imputing one source of tobacco supply from the others (GBD 2021 risk factors appendix, smoking).

    ln(source / other source) = intercept + super-region + region + place + error

The effects are random, so a place with little overlap takes a ratio near its region's.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Array, Ints
from burdenhouse.methods.stgpr.mixed import NestedModel

# The kinds of effect are super-region, region and place.
_PLACE_KIND = 2
# Each SD has a weak prior here, so that two sources in one place can be fitted.
_TYPICAL_SD = 0.2
_FLAT_PRIOR = np.array([1e-8])


class Tree(NamedTuple):
    """Places and the regions above them. `places` are the positions of the places among `names`."""

    names: tuple[str, ...]
    parent: Ints
    kind: Ints
    places: Ints

    @classmethod
    def of(cls, paths: Sequence[Sequence[str]]) -> "Tree":
        """Each path runs from the root down to a place."""
        parents = {
            name: path[depth - 1] if depth else None for path in paths for depth, name in enumerate(path)
        }
        kinds = {name: depth - 1 for path in paths for depth, name in enumerate(path)}
        kinds |= {path[-1]: _PLACE_KIND for path in paths}
        position: dict[str | None, int] = {name: at for at, name in enumerate(sorted(parents))}
        names = tuple(sorted(parents))
        return cls(
            names,
            np.array([position.get(parents[name], -1) for name in names]),
            np.array([kinds[name] for name in names]),
            np.array([position[path[-1]] for path in paths]),
        )

    def under(self) -> Array:
        """[place, node]: 1 where the place is the node or lies in it."""
        found = np.zeros((len(self.places), len(self.names)))
        for row, node in zip(found, self.places, strict=True):
            while node >= 0:
                row[node], node = 1, self.parent[node]
        return found


def predicted_log_ratios(tree: Tree, log_ratios: Array) -> Array:
    """Each place's best linear unbiased prediction, from [place, year] with NaN where there is none."""
    place, year = np.nonzero(~np.isnan(log_ratios))
    ones = np.ones(len(place))
    fit = NestedModel.of(
        ones[:, None],
        log_ratios[place, year],
        ones,
        tree.places[place],
        tree.parent,
        tree.kind,
        _PLACE_KIND + 1,
    ).reml(_TYPICAL_SD, _FLAT_PRIOR)
    # Henderson's equations. The root's effect is the intercept, which is not shrunk.
    shrinkage = np.where(tree.kind >= 0, fit.variances[-1] / fit.variances[tree.kind], 0)
    design, counts = tree.under(), np.bincount(place, minlength=len(log_ratios))
    information = (design.T * counts) @ design + np.diag(shrinkage)
    return design @ np.linalg.solve(information, design.T @ np.nansum(log_ratios, axis=1))


def impute(tree: Tree, supply: Array) -> Array:
    """Fill the NaNs of [source, place, year] with the mean of what each other source predicts.

    A source that overlaps none of a year's is reached through those that were imputed first.
    """
    ratios = np.full((len(supply), *supply.shape[:2], 1), np.nan)
    for one, other in combinations(range(len(supply)), 2):
        log_ratios = np.log(supply[one] / supply[other])
        if not np.isnan(log_ratios).all():
            ratios[one, other, :, 0] = np.exp(predicted_log_ratios(tree, log_ratios))
            ratios[other, one] = 1 / ratios[one, other]
    filled = supply.copy()
    while True:
        before = filled.copy()
        for source, own in zip(filled, ratios, strict=True):
            predictions = own * before
            count = (~np.isnan(predictions)).sum(axis=0)
            is_new = np.isnan(source) & (count > 0)
            source[is_new] = np.nansum(predictions, axis=0)[is_new] / count[is_new]
        if np.array_equal(filled, before, equal_nan=True):
            return filled
