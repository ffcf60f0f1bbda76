"""A linear mixed model with random intercepts on a tree, by restricted maximum likelihood (REML).

Each intercept is a rank-one change to the covariance of the rows beneath it. The likelihood therefore
needs only cross-products and each node's sums, and one pass up the tree.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve, cholesky
from scipy.optimize import minimize

from burdenhouse.methods.arrays import Array, Ints, depths

# The SD of the weak prior on each ln SD.
_PRIOR_WIDTH = 1.5


@dataclass(frozen=True)
class MixedFit:
    """``variances`` has one entry for each kind of node, then the residual's."""

    coefficients: Array
    covariance: Array
    variances: Array


@dataclass(frozen=True)
class _Tier:
    """The nodes at one depth: their own rows' sums, their kinds, and a sum over their children."""

    sums: Array
    kind: Ints
    from_children: sparse.csr_array | Array


@dataclass(frozen=True)
class NestedModel:
    """Sufficient statistics. Columns are the design's, then the response, then a constant."""

    products: Array
    tiers: tuple[_Tier, ...]
    rows: int
    kinds: int

    @classmethod
    def of(
        cls, design: Array, response: Array, weight: Array, node: Ints, parent: Ints, kind: Ints, kinds: int
    ) -> "NestedModel":
        """``node`` is each row's lowest node. Nodes of one ``kind`` share a variance; -1 has none."""
        columns = np.column_stack([design, response, np.ones(len(response))])
        weighted = columns * weight[:, None]
        sums = _adder(node, len(parent)) @ weighted
        depth, tiers, children = depths(parent), [], np.zeros(0, dtype=np.intp)
        for level in range(depth.max(), -1, -1):
            nodes = np.union1d(node[depth[node] == level], parent[children])
            from_children = _adder(np.searchsorted(nodes, parent[children]), len(nodes), dense_below=2000)
            tiers.append(_Tier(sums[nodes], kind[nodes], from_children))
            children = nodes
        return cls(columns.T @ weighted, tuple(tiers), len(response), kinds)

    def with_columns(self, columns: Ints) -> "NestedModel":
        kept = np.append(columns, [-2, -1])
        tiers = tuple(replace(tier, sums=tier.sums[:, kept]) for tier in self.tiers)
        return replace(self, products=self.products[np.ix_(kept, kept)], tiers=tiers)

    @property
    def kinds_present(self) -> Ints:
        kinds = np.unique(np.concatenate([tier.kind for tier in self.tiers]))
        return kinds[kinds >= 0]

    def reml(self, typical_sd: float, precision: Array | None = None) -> MixedFit:
        """Plain REML, searching from ``typical_sd``, unless a ``precision`` is given.

        That is the precision of a prior at 0 for each coefficient. With it, each SD has a weak lognormal
        prior at ``typical_sd``, so that the fit exists however few the data.
        """
        free = np.append(self.kinds_present, self.kinds)

        def variances(log_sds: Array) -> Array:
            result = np.full(self.kinds + 1, typical_sd**2)
            result[free] *= np.exp(2 * log_sds)
            return result

        def deviance(log_sds: Array) -> float:
            penalty = 0.0 if precision is None else float(log_sds @ log_sds) / _PRIOR_WIDTH**2
            return self._solve(variances(log_sds), precision)[0] + penalty

        best = minimize(
            deviance,
            np.zeros(len(free)),
            method="SLSQP",
            bounds=[(-6, 3)] * len(free),
            options={"eps": 1e-6, "ftol": 1e-8 if precision is None else 1e-4},
        )
        return self.given(variances(best.x), precision)

    def given(self, variances: Array, precision: Array | None = None) -> MixedFit:
        """Generalised least squares at known variances."""
        _, root, score = self._solve(variances, precision)
        covariance = cho_solve((root, True), np.eye(len(root)))
        return MixedFit(covariance @ score, covariance, variances)

    def _solve(self, variances: Array, precision: Array | None) -> tuple[float, Array, Array]:
        residual = variances[-1]
        ratios = np.append(variances[:-1] / residual, 0.0)
        products, deviance = self.products.copy(), self.rows * np.log(residual)
        passed = np.zeros((0, len(products)))
        for tier in self.tiers:
            sums = tier.sums + tier.from_children @ passed
            ratio = ratios[tier.kind]
            growth = 1 + ratio * sums[:, -1]
            passed = sums / growth[:, None]
            products -= (passed.T * ratio) @ sums
            deviance += np.log(growth).sum()
        products /= residual
        information, score = products[:-2, :-2], products[:-2, -2]
        # Rounding in the subtractions above must not cost the matrix its positive definiteness.
        ridge = 1e-14 * np.diag(self.products)[:-2] / residual + (0 if precision is None else precision)
        root = cholesky(information + np.diag(ridge), lower=True, check_finite=False)
        explained = score @ cho_solve((root, True), score, check_finite=False)
        return deviance + 2 * np.log(np.diag(root)).sum() + products[-2, -2] - explained, root, score


def _adder(group: Ints, groups: int, dense_below: int = 0) -> sparse.csr_array | Array:
    """The matrix that sums rows by their group. A small one is quicker to make and to use if it is dense."""
    if groups * len(group) < dense_below:
        return (np.arange(groups)[:, None] == group).astype(float)
    return sparse.csr_array((np.ones(len(group)), (group, np.arange(len(group)))), shape=(groups, len(group)))
