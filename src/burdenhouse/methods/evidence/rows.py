"""Checked study rows, sorted by their content so that no result depends on the order they came in."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from burdenhouse.methods.arrays import Array, Ints, Labels
from burdenhouse.methods.evidence.columns import finite_numbers, labels, numbers
from burdenhouse.methods.evidence.errors import EvidenceError, count, reject
from burdenhouse.methods.evidence.exposures import exposure_bounds
from burdenhouse.methods.evidence.studies import Studies

# Beyond these, a value is a slip of entry, and would swamp double precision.
_LARGEST_LN_RR = 20.0
_SE_RANGE = (1e-6, 1e3)


@dataclass(frozen=True, eq=False)
class Rows:
    """``position`` is each row's place in the input. ``bounds`` and ``categories`` are empty if unused."""

    position: Ints
    study: Ints
    ln_rr: Array
    se: Array
    bounds: Array
    categories: Labels
    covariates: dict[str, Array]

    @property
    def midpoints(self) -> Array:
        """[row, (reference, alternative)]."""
        return self.bounds.mean(axis=2)

    @property
    def exposure_range(self) -> tuple[float, float]:
        return float(self.bounds.min()), float(self.bounds.max())

    def in_input_order(self, values: NDArray[Any]) -> NDArray[Any]:
        return values[np.argsort(self.position)]


def checked_rows(studies: Studies, needs: Literal["bounds", "categories"] | None, notes: list[str]) -> Rows:
    ln_rr = finite_numbers("ln_rr", studies.ln_rr)
    size = ln_rr.size
    se = finite_numbers("ln_rr_se", studies.ln_rr_se, size)
    study_id = labels("study_id", studies.study_id, size)
    _check_results(ln_rr, se)
    study = np.unique(study_id, return_inverse=True)[1]
    if np.unique(study).size < 2:
        raise EvidenceError(
            f"Disagreement between studies cannot be estimated from {'one study' if size else 'no rows'}.",
            "Add a second study, or give this result as a fixed relative risk instead.",
            range(size),
        )
    bounds = exposure_bounds(studies, study_id, notes) if needs == "bounds" else np.empty((size, 0, 2))
    categories = _categories(studies, size) if needs == "categories" else np.empty((size, 0), dtype=str)
    covariates = _covariates(studies, size)

    category_codes = np.unique(categories, return_inverse=True)[1].reshape(categories.shape)
    content = np.column_stack([study, bounds.reshape(size, -1), category_codes, ln_rr, se])
    repeats = size - len(np.unique(content, axis=0))
    if repeats:
        notes.append(
            f"Identical rows within a study were counted as separate evidence ({count(repeats, 'repeat')}). "
            "Remove any that were entered twice."
        )
    order = np.lexsort([*covariates.values(), *content.T[::-1]])
    return Rows(
        position=order,
        study=study[order],
        ln_rr=ln_rr[order],
        se=se[order],
        bounds=bounds[order],
        categories=categories[order],
        covariates={name: values[order] for name, values in covariates.items()},
    )


def _check_results(ln_rr: Array, se: Array) -> None:
    reject(
        se < _SE_RANGE[0],
        "The standard error is zero, nearly zero or negative, so the row cannot be weighed against others.",
        "Give the published standard error or interval, or remove the row if it is a reference group.",
    )
    reject(
        (np.abs(ln_rr) > _LARGEST_LN_RR) | (se > _SE_RANGE[1]),
        f"ln_rr is beyond {_LARGEST_LN_RR:g} either way, or its standard error is above {_SE_RANGE[1]:g}.",
        "Check that both are on the natural-log scale.",
    )


def _categories(studies: Studies, size: int) -> Labels:
    if studies.ref_risk_cat is None or studies.alt_risk_cat is None:
        raise EvidenceError(
            "A categorical risk needs ref_risk_cat and alt_risk_cat.",
            "Name the two categories that each row compares.",
        )
    reference = labels("ref_risk_cat", studies.ref_risk_cat, size)
    alternative = labels("alt_risk_cat", studies.alt_risk_cat, size)
    reject(
        reference == alternative,
        "The row compares a category with itself.",
        "Correct the categories, or remove the row if it is the study's reference group.",
    )
    return np.column_stack([reference, alternative])


def _covariates(studies: Studies, size: int) -> dict[str, Array]:
    covariates = {}
    for name in sorted(studies.covariates):
        values = numbers(name, studies.covariates[name], size)
        # A table of many pairs leaves the other pairs' covariates wholly blank.
        if np.isnan(values).all():
            continue
        reject(
            ~np.isfinite(values),
            f"The bias covariate {name} is given for some rows but not for these.",
            "Give 0 for the gold standard and 1 otherwise, in every row of the pair.",
        )
        covariates[name] = values
    return covariates
