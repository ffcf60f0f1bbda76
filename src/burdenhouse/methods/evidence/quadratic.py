"""Newton steps under linear inequalities, for many small problems at once."""

import numpy as np
from scipy.optimize import nnls

from burdenhouse.methods.arrays import Array, Flags

_FEASIBLE = 1e-10
_FLATTEST = 1e-13


def inverse_roots(hessian: Array) -> tuple[Array, Flags]:
    """R with R R' = the inverse of each Hessian, and whether that Hessian was positive definite."""
    scale = 1 / np.sqrt(np.maximum(np.abs(np.diagonal(hessian, axis1=1, axis2=2)), 1e-300))
    values, vectors = np.linalg.eigh(hessian * scale[:, :, None] * scale[:, None, :])
    roots = scale[:, :, None] * vectors / np.sqrt(np.maximum(values, _FLATTEST))[:, None, :]
    return roots, values[:, 0] > _FLATTEST


def constrained_steps(roots: Array, gradient: Array, limits: Array, slack: Array) -> tuple[Array, Flags]:
    """Minimise g'd + d'Hd / 2 subject to ``limits @ d + slack >= 0``; say which problems were solved.

    Where the free step breaks a limit, the answer is the nearest allowed point in the metric of H:
    a least-distance problem, which Lawson and Hanson (1974) reduce to non-negative least squares.
    """
    steps = -np.matvec(roots, np.vecmat(gradient, roots))
    shortfall = -(np.matvec(limits, steps) + slack)
    solved = np.ones(len(steps), dtype=bool)
    blocked = np.flatnonzero(shortfall.max(axis=1) > _FEASIBLE)
    if not blocked.size:
        return steps, solved

    normals = limits[blocked] @ roots[blocked]
    lengths = np.maximum(np.linalg.norm(normals, axis=2), 1e-300)
    distances = shortfall[blocked] / lengths
    # Standing still is allowed, so the answer is no further away than the free step is long.
    reach = np.linalg.norm(np.vecmat(gradient[blocked], roots[blocked]), axis=1)
    reach = np.maximum(reach, distances.max(axis=1))[:, None]
    distances = np.maximum(distances, -2 * reach) / reach
    systems = np.concatenate([normals / lengths[..., None], distances[..., None]], axis=2)
    target = np.eye(systems.shape[2])[-1]
    multipliers = np.zeros_like(distances)
    for index, system in enumerate(systems):
        try:
            multipliers[index] = nnls(system.T, target, maxiter=30 * len(system))[0]
        except RuntimeError:
            solved[blocked[index]] = False
    residual = np.vecmat(multipliers, systems) - target
    steps[blocked] -= np.matvec(
        roots[blocked], reach * residual[:, :-1] / np.minimum(residual[:, -1:], -1e-12)
    )
    solved &= (np.matvec(limits, steps) + slack).min(axis=1) > -1e-6
    return steps, solved
