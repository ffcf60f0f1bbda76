"""Network meta-regression of the differences between definitions (GBD 2021 risk factors appendix, 2.2.2).

A definition is the set of ways in which it departs from the reference, and their effects add up.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.evidence.linear_trimming import trim_linear, weighted_least_squares
from burdenhouse.methods.evidence.mixed import fit_mixed

Definition = frozenset[str]


class Comparison(NamedTuple):
    definition: Definition
    other: Definition
    #: `definition` less `other`, on the crosswalk's scale.
    difference: float
    #: None where the data have no measure of uncertainty.
    se: float | None
    study: str


class Adjustment(NamedTuple):
    """A difference from the reference, its standard error, and its variance between studies."""

    beta: float
    se: float
    gamma: float


class CrosswalkFit(NamedTuple):
    #: None for a definition that no chain of comparisons links to the reference.
    adjustments: list[Adjustment | None]
    #: For each comparison.
    is_trimmed: Flags


def fit_crosswalk(
    wanted: Sequence[Definition],
    comparisons: Sequence[Comparison],
    supplied: Mapping[str, Adjustment],
    trim: float = 0.0,
) -> CrosswalkFit:
    """Each wanted definition's adjustment. Parts that are not `supplied` are fitted."""
    compared = [part for pair in comparisons for part in pair.definition | pair.other]
    parts = sorted({*compared, *supplied, *(part for definition in wanted for part in definition)})

    def coded(definitions: Sequence[Definition]) -> Array:
        return np.array([[part in each for part in parts] for each in definitions], float).reshape(
            -1, len(parts)
        )

    given = np.array([supplied.get(part, (0, 0, 0)) for part in parts], dtype=float).reshape(-1, 3)
    is_fitted = np.array([part not in supplied for part in parts])
    design = coded([pair.definition for pair in comparisons]) - coded([pair.other for pair in comparisons])
    # Parts that only ever come together are fitted as one, through the directions that the data can see.
    _, lengths, directions = np.linalg.svd(design * is_fitted, full_matrices=False)
    directions = directions[lengths > 1e-9]
    reduced = design @ directions.T

    kept = np.ones(len(comparisons), dtype=bool)
    beta, covariance, gamma = np.zeros(0), np.zeros((0, 0)), 0.0
    if len(directions):
        differences = np.array([pair.difference for pair in comparisons]) - design @ given[:, 0]
        se = _standard_errors(np.array([pair.se for pair in comparisons], dtype=float), differences, reduced)
        study = np.unique([pair.study for pair in comparisons], return_inverse=True)[1]
        kept = trim_linear(differences, se, study, reduced, 1 - trim)[0] if trim else kept
        fit = fit_mixed(differences[kept], se[kept], study[kept], reduced[kept], np.ones((kept.sum(), 1)))
        beta, covariance, gamma = fit.beta, fit.covariance, float(fit.gamma[0])

    def adjustment(code: Array) -> Adjustment | None:
        seen = directions @ (code * is_fitted)
        if not np.allclose(seen @ directions, code * is_fitted):
            return None
        # A fitted part that was measured against a supplied one inherits the doubt about that one.
        leaning = code - seen @ np.linalg.pinv(reduced) @ design
        variance = seen @ covariance @ seen + leaning**2 @ given[:, 1] ** 2
        between = gamma * bool(seen.any()) + code @ given[:, 2]
        return Adjustment(float(seen @ beta + code @ given[:, 0]), float(np.sqrt(variance)), float(between))

    return CrosswalkFit([adjustment(code) for code in coded(wanted)], ~kept)


def _standard_errors(se: Array, differences: Array, design: Array) -> Array:
    """Unknown ones are the scatter about the fit. With none to see, they are half the differences."""
    spare = len(se) - design.shape[1]
    residuals = differences - design @ weighted_least_squares(differences, np.ones(len(se)), design)
    scatter = np.sqrt(residuals @ residuals / spare) if spare else np.abs(differences).mean() / 2
    return np.where(se > 0, se, max(scatter, 1e-6))
