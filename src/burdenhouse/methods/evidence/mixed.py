"""Linear mixed models with known sampling errors, by maximum likelihood.

    y = design @ beta + random_design @ u[study] + error,   u ~ N(0, diag(gamma)),   error ~ N(0, se^2)

Nothing here is particular to relative risks: a network of differences between definitions fits too.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import lsq_linear, minimize

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.evidence.columns import finite_numbers, labels
from burdenhouse.methods.evidence.errors import EvidenceError, reject

# Starting values of ln(1 + gamma / a typical study's sampling variance): the likelihood can have two peaks.
_STARTS = (0.0, 0.3, 1.0, 2.0, 4.0, 8.0, 16.0)
# Beyond this ratio of gamma to a study's sampling variance, double precision cannot hold both.
_LARGEST_RATIO = 1e14
_GRADIENT_TOLERANCE = 1e-4


@dataclass(frozen=True, eq=False)
class MixedFit:
    """``covariance`` is that of ``beta``; ``gamma`` are variances, with SDs from the Fisher information."""

    beta: Array
    covariance: Array
    gamma: Array
    gamma_sd: Array


def fit_mixed(
    y: ArrayLike,
    se: ArrayLike,
    study: ArrayLike,
    design: ArrayLike,
    random_design: ArrayLike,
    *,
    prior_sd: ArrayLike = np.inf,
    lower: ArrayLike = -np.inf,
) -> MixedFit:
    """Fit the model. Priors are normal about 0 and, like the ``lower`` bounds, one for each coefficient.

    To trim, pass only the rows that ``trim_linear`` keeps.
    """
    observed = finite_numbers("The observation", y)
    errors = finite_numbers("The standard error", se, observed.size)
    reject(errors <= 0, "The standard error is not above 0.", "Give the row's standard error or remove it.")
    codes = np.unique(labels("The study", study, observed.size), return_inverse=True)[1]
    fixed, random = (
        _matrix("design", design, observed.size),
        _matrix("random design", random_design, observed.size),
    )
    if not random.any(axis=0).all():
        raise EvidenceError("A random effect is 0 in every row.", "Remove it from the model.")

    columns = np.column_stack([fixed, observed, random]) / errors[:, None]
    order = np.lexsort([*columns.T, codes])
    sd, least = (np.full(fixed.shape[1], value, dtype=float) for value in (prior_sd, lower))
    if not (sd > 0).all():
        raise EvidenceError("A prior's SD is not above 0.", "Correct it; an infinite SD is no prior.")
    if not full_rank(np.vstack([fixed, np.diag(np.isfinite(sd) * np.abs(fixed).max(axis=0, initial=1e-9))])):
        raise EvidenceError(
            "The rows cannot tell the model's coefficients apart.",
            "Remove a covariate that repeats others, add rows that separate them, or give it a prior.",
        )
    likelihood = _Likelihood(columns[order], codes[order], sd, least)
    return likelihood.fit_at(_maximise(likelihood))


def full_rank(design: Array) -> bool:
    """Whether the columns are independent, whatever their units."""
    lengths = np.linalg.norm(design, axis=0)
    return bool(lengths.all()) and np.linalg.matrix_rank(design / lengths, tol=1e-9) == design.shape[1]


def _matrix(name: str, values: ArrayLike, size: int) -> Array:
    matrix = np.asarray(values, dtype=float)
    if matrix.ndim not in (1, 2) or len(matrix) != size or not matrix.size:
        raise EvidenceError(f"The {name} has the shape {matrix.shape}.", f"Give columns of {size} rows.")
    matrix = matrix.reshape(size, -1)
    reject(~np.isfinite(matrix).all(axis=1), f"The {name} has a blank.", "Fill it in or remove the row.")
    return matrix


class _Likelihood:
    """The likelihood of gamma with beta at its best. ``columns`` are [design, y, random design] / se."""

    def __init__(self, columns: Array, study: Ints, sd: Array, lower: Array) -> None:
        self._columns, self._study, self._lower = columns, study, lower
        self._fixed = sd.size
        self._starts = np.flatnonzero(np.diff(study, prepend=-1))
        self._prior = np.column_stack([np.diag(1 / sd), np.zeros_like(sd)])
        self._random = columns[:, self._fixed + 1 :]
        self._cross = self._by_study(self._random[:, :, None] * columns[:, None, :])
        precision = self._by_study(self._random**2)
        self.typical_variance = 1 / precision.mean(axis=0)
        self.furthest = np.log1p(_LARGEST_RATIO * precision.mean(axis=0) / precision.max(axis=0))

    def loss(self, position: Array) -> tuple[float, Array]:
        """The negative log likelihood and its gradient, at gamma = typical variance x (e^position - 1)."""
        gamma = self.typical_variance * np.expm1(position)
        loss, _, _, information, pull = self._solve(gamma)
        return loss, (information - pull**2).sum(axis=0) / 2 * (gamma + self.typical_variance)

    def fit_at(self, position: Array) -> MixedFit:
        gamma = self.typical_variance * np.expm1(position)
        _, beta, design, information, _ = self._solve(gamma)
        lengths = np.linalg.norm(design, axis=0)
        root = np.linalg.pinv(design / lengths) / lengths[:, None]
        gamma_sd = np.sqrt(2 / (information**2).sum(axis=0))
        return MixedFit(beta, root @ root.T, gamma, gamma_sd)

    def _solve(self, gamma: Array) -> tuple[float, Array, Array, Array, Array]:
        """The loss, beta, the whitened design, and each study's z'V^-1 z and z'V^-1 (y - X beta)."""
        fixed, sd = self._fixed, np.sqrt(gamma)
        inner = np.eye(gamma.size) + sd[:, None] * self._cross[:, :, fixed + 1 :] * sd
        # a'V^-1 b is the product of what is left of a and b after the study effects, plus that of
        # the effects. Unlike Woodbury's difference, this keeps its digits when gamma dwarfs se^2.
        effects = np.linalg.solve(inner, sd[:, None] * self._cross)
        left = self._columns - np.vecmat(self._random * sd, effects[self._study])
        system = np.vstack(
            [left[:, : fixed + 1], effects[..., : fixed + 1].reshape(-1, fixed + 1), self._prior]
        )
        design, target = system[:, :fixed], system[:, fixed]
        lengths = np.linalg.norm(design, axis=0)
        beta = np.linalg.lstsq(design / lengths, target)[0] / lengths
        if (beta < self._lower).any():
            beta = lsq_linear(design / lengths, target, (self._lower * lengths, np.inf), "bvls").x / lengths

        to_residual = np.concatenate([-beta, [1.0], np.zeros(gamma.size)])
        random_left, random_effects = left[:, fixed + 1 :], effects[..., fixed + 1 :]
        information = self._by_study(random_left**2) + (random_effects**2).sum(axis=1)
        pull = self._by_study(random_left * (left @ to_residual)[:, None])
        pull += np.vecmat(effects @ to_residual, random_effects)
        loss = (((target - design @ beta) ** 2).sum() + np.linalg.slogdet(inner)[1].sum()) / 2
        return float(loss), beta, design, information, pull

    def _by_study(self, values: Array) -> Array:
        return np.add.reduceat(values, self._starts, axis=0)


def _maximise(likelihood: _Likelihood) -> Array:
    """Climb from the best few points of a coarse grid, and keep the highest peak."""
    effects = likelihood.typical_variance.size
    grid = product(_STARTS, repeat=effects) if effects <= 2 else ((start,) * effects for start in _STARTS)
    starts = sorted(map(np.array, grid), key=lambda start: likelihood.loss(start)[0])[:3]
    options = {"ftol": 1e-14, "gtol": 1e-8, "maxiter": 300}
    bounds = [(0, furthest) for furthest in likelihood.furthest]
    peaks = [
        minimize(likelihood.loss, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options)
        for start in starts
    ]
    best = min(peaks, key=lambda peak: peak.fun)
    loss, gradient = likelihood.loss(best.x)
    blocked: Flags = (best.x <= 0) & (gradient > 0)
    if not (np.abs(gradient[~blocked]) <= _GRADIENT_TOLERANCE * (1 + loss)).all():
        raise EvidenceError(
            "The estimate of the variance between studies did not converge.",
            "Check for standard errors that are far too small, or choose a form that follows the results.",
        )
    return best.x
