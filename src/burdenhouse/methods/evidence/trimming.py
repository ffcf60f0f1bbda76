"""Least trimmed squares by projected gradient steps on row weights (Zheng and others, 2021)."""

import math
from collections.abc import Callable

import numpy as np

from burdenhouse.methods.arrays import Array, Flags, Ints

OUTLIER_WEIGHT = 0.1
NOT_TRIMMED = "Nothing was trimmed, since trimming would have left fewer than two studies."
_ROUNDS = 100
_TOLERANCE = 1e-6
# Keeps a coefficient tied to its rows even when all of them are trimmed.
_LEAST_WEIGHT = 1e-12

# Given some models' numbers and their [model, row] precisions, refits them and returns their residuals.
Refit = Callable[[Ints, Array], Array]


def inlier_count(rows: int, share: float) -> int:
    return math.floor(share * rows + 1e-9)


def precisions(weights: Array, se: Array) -> Array:
    """A row of weight w has its residual scaled by sqrt(w) and its variance raised to the power w."""
    return np.maximum(weights, _LEAST_WEIGHT) * np.exp(-2 * weights * np.log(se))


def trim(refit: Refit, models: int, se: Array, inliers: int, step: float) -> Array:
    """[model, row] weights from 0 to 1 that sum to ``inliers``. Each model is left fitted at its weights."""
    weights = np.full((models, se.size), inliers / se.size)
    moving = np.arange(models)
    residuals = refit(moving, precisions(weights, se))
    for _ in range(_ROUNDS if inliers < se.size else 0):
        loss = (residuals / se) ** 2 / 2 + np.log(se)
        stepped = project_weights(weights[moving] - step * loss, inliers)
        changed = np.linalg.norm(stepped - weights[moving], axis=1) >= _TOLERANCE * step
        moving = moving[changed]
        if not moving.size:
            break
        weights[moving] = stepped[changed]
        residuals = refit(moving, precisions(weights[moving], se))
    return weights


def project_weights(values: Array, total: int) -> Array:
    """The nearest point to each row of ``values`` whose entries lie in [0, 1] and sum to ``total``."""
    size = values.shape[1]
    # The answer is clip(values - shift), with the shift at most 1 below the total-th largest value.
    pivot = np.partition(values, size - total, axis=1)[:, size - total, None]
    centred = np.clip(values - pivot, -1, 1)
    corners = np.hstack([centred - 1, centred])
    order = np.argsort(corners, axis=1, kind="stable")
    corners = np.take_along_axis(corners, order, axis=1)
    falling = np.cumsum(np.where(order < size, 1, -1), axis=1)[:, :-1]
    shed = np.cumsum(falling * np.diff(corners), axis=1)
    model = np.arange(len(values))
    piece = np.argmax(shed >= size - total - 1e-11, axis=1)
    excess = (shed[model, piece] - (size - total)) / np.maximum(falling[model, piece], 1)
    return np.clip(centred - (corners[model, piece + 1] - excess)[:, None], 0, 1)


def leaves_two_studies(study: Ints, kept: Flags) -> bool:
    return np.unique(study[kept]).size >= 2
