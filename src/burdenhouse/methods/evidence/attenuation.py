"""How a cardiovascular relative risk weakens with age (GBD 2020 smoking methods, equation 1).

    RR at an age = 1 + (RR at the reference age - 1) x the age's attenuation factor

That is the ``excess`` scale. On the ``log`` scale the factor multiplies ln RR instead.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from burdenhouse.methods.arrays import Array
from burdenhouse.methods.evidence.columns import finite_numbers
from burdenhouse.methods.evidence.errors import EvidenceError, reject
from burdenhouse.methods.evidence.mixed import fit_mixed, full_rank
from burdenhouse.methods.evidence.rows import checked_rows
from burdenhouse.methods.evidence.spline_basis import SplineBasis
from burdenhouse.methods.evidence.studies import Studies

# A ratio of draws is stable only if its denominator is this many SDs from 0.
_CLEAR_OF_ZERO = 4.0
# A factor above 1 can take a draw of a protective risk past zero on the excess scale.
_LEAST_RISK = 1e-3


@dataclass(frozen=True, eq=False)
class AgePattern:
    """The effect of exposure by age, without heterogeneity. It is held flat beyond the ages studied."""

    basis: SplineBasis
    coefficients: Array
    loadings: Array
    scale: str
    notes: tuple[str, ...]

    @property
    def score_count(self) -> int:
        """How many independent normal scores a draw needs."""
        return self.loadings.shape[1]

    def factors(self, ages: ArrayLike, reference: float, scores: ArrayLike | None = None) -> Array:
        """Each age's effect over the reference age's: [age], or [age, draw] from [score, draw] scores.

        A factor is never below 0: age can remove an effect but not reverse it.
        """
        wanted = np.append(finite_numbers("The age", ages), finite_numbers("The reference age", [reference]))
        design = self.basis.values(np.clip(wanted, self.basis.knots[0], self.basis.knots[-1]))
        effects = design @ self.coefficients
        if abs(effects[-1]) <= _CLEAR_OF_ZERO * np.linalg.norm(design[-1] @ self.loadings):
            raise EvidenceError(
                f"The effect at the reference age, {reference:g}, is too near to none to divide by.",
                "Choose a reference age with a clearer effect, add studies, or give the factors directly.",
            )
        if scores is not None:
            normal = np.asarray(scores, dtype=float)
            if normal.ndim != 2 or len(normal) != self.score_count:
                raise EvidenceError(
                    f"The scores have the shape {normal.shape}.", f"Give {self.score_count} rows of draws."
                )
            effects = effects[:, None] + design @ self.loadings @ normal
        return np.maximum(effects[:-1] / effects[-1], 0)


def reference_age(mean_age: ArrayLike, ln_rr_se: ArrayLike) -> float:
    """The age that a pooled curve describes: the rows' mean age at follow-up, weighted by 1 / SE."""
    age = finite_numbers("The mean age", mean_age)
    se = finite_numbers("ln_rr_se", ln_rr_se, age.size)
    reject(se <= 0, "The standard error is not above 0.", "Give the published standard error.")
    if not age.size:
        raise EvidenceError("There are no rows to take a mean age from.", "Give the reference age directly.")
    order = np.lexsort([age, se])
    return float(np.average(age[order], weights=1 / se[order]))


def fit_age_pattern(studies: Studies, age: ArrayLike, scale: str = "excess") -> AgePattern:
    """Fit age-specific results by a spline in age, with an intercept for each study.

    The spline is quadratic, with one knot at the median age. Every covariate given is adjusted for,
    and the pattern is that of rows where they are 0.
    """
    _check_scale(scale)
    notes: list[str] = []
    rows = checked_rows(studies, None, notes)
    ages = finite_numbers("The age", age, rows.se.size)[rows.position]
    effect, se = rows.ln_rr, rows.se
    if scale == "excess":
        effect, se = np.expm1(rows.ln_rr), rows.se * np.exp(rows.ln_rr)

    basis = _age_basis(ages, notes)
    design = basis.values(ages)
    for name, values in rows.covariates.items():
        if full_rank(np.column_stack([design, values])):
            design = np.column_stack([design, values])
        else:
            notes.append(f"{name} was left out: it is constant, or follows from age and other covariates.")
    fit = fit_mixed(effect, se, rows.study, design, np.ones_like(se))
    loadings = np.linalg.cholesky(fit.covariance[: basis.size, : basis.size]).astype(np.float64)
    return AgePattern(basis, fit.beta[: basis.size], loadings, scale, tuple(notes))


def attenuate(ln_rr: ArrayLike, factors: ArrayLike, scale: str = "excess") -> Array:
    """ln RR at other ages, from ln RR at the reference age. The two arrays broadcast together."""
    _check_scale(scale)
    reference, factor = np.asarray(ln_rr, dtype=float), np.asarray(factors, dtype=float)
    if not np.isfinite(reference).all():
        raise EvidenceError("A relative risk to attenuate is blank or infinite.", "Give its value.")
    if not (np.isfinite(factor) & (factor >= 0)).all():
        raise EvidenceError("An attenuation factor is blank or negative.", "Give 0 or more; 1 is no change.")
    if scale == "log":
        return reference * factor
    return np.log(np.maximum(1 + np.expm1(reference) * factor, _LEAST_RISK))


def _age_basis(ages: Array, notes: list[str]) -> SplineBasis:
    distinct = np.unique(ages)
    if distinct.size < 2:
        raise EvidenceError(
            "All the results are for one age, so they hold no age pattern.",
            "Add results for other ages, or give the factors directly.",
            range(ages.size),
        )
    if distinct.size < 5:
        notes.append("With fewer than five different ages, the age pattern is a straight line.")
        return SplineBasis(distinct[[0, -1]], 1, False, False)
    return SplineBasis(np.quantile(distinct, [0, 0.5, 1]), 2, False, False)


def _check_scale(scale: str) -> None:
    if scale not in ("excess", "log"):
        raise EvidenceError(f"The attenuation scale is {scale!r}.", "Give excess or log.")
