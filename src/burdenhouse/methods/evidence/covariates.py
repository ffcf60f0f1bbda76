"""Choose bias covariates: screen out thin and redundant ones, rank by Lasso, keep while significant.

GBD 2021 risk factors appendix, sections 2.1.3 and 2.1.4.
"""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import lsq_linear

from burdenhouse.methods.arrays import Array, Flags, Ints
from burdenhouse.methods.draws import Z_95
from burdenhouse.methods.evidence.errors import EvidenceError
from burdenhouse.methods.evidence.mixed import full_rank
from burdenhouse.methods.evidence.rows import Rows
from burdenhouse.methods.evidence.settings import FitSettings

# The prior SD of a bias coefficient, as a share of the main coefficient's standard error.
PRIOR_SHARE = 0.1
_PENALTIES = np.sqrt(2) / 10 ** np.arange(-4, 4, 0.05)
_ENTERS_AT = 1e-5


def select_covariates(
    rows: Rows, used: Flags, signal: Array, prior_sd: float, settings: FitSettings, notes: list[str]
) -> tuple[str, ...]:
    """The covariates that change the size of ``signal`` on the ``used`` rows: forced ones, then by rank."""
    names = _screen(rows, used, settings, notes)
    forced = [name for name in names if name in settings.forced_covariates]
    if len(names) == len(forced):
        return tuple(forced)

    columns = np.column_stack([signal, *(signal * rows.covariates[name] for name in names)])[used]
    columns[:, 1:] /= np.maximum(np.abs(columns[:, 1:]).max(axis=0), 1e-300)
    columns /= rows.se[used, None]
    information, score = columns.T @ columns, columns.T @ (rows.ln_rr / rows.se)[used]
    # The main coefficient is held near its estimate without covariates.
    score[0] += score[0] / information[0, 0] / prior_sd**2

    chosen = list(range(1 + len(forced)))
    information[chosen, chosen] += 1 / prior_sd**2
    for newcomers in _lasso_entries(information, score, chosen):
        trial = chosen + newcomers
        block = information[np.ix_(trial, trial)]
        if not full_rank(block):
            tied = ", ".join(names[index - 1] for index in newcomers)
            notes.append(f"Covariate selection stopped at {tied}, whose effects cannot be told apart.")
            break
        covariance = np.linalg.inv(block)
        significant = np.abs(covariance @ score[trial]) > Z_95 * np.sqrt(np.diag(covariance))
        kept = [index for index in newcomers if significant[trial.index(index)]]
        chosen.extend(kept)
        information[kept, kept] += 1 / prior_sd**2
        if not significant[1 + len(forced) :].all():
            break
    return tuple(names[index - 1] for index in chosen[1:])


def _lasso_entries(information: Array, score: Array, chosen: list[int]) -> Iterator[list[int]]:
    """Coefficients that leave 0 as the penalty loosens. The caller adds to ``chosen`` and its priors."""
    for penalty in _PENALTIES:
        penalised = np.isin(np.arange(score.size), chosen, invert=True)
        if not penalised.any():
            return
        coefficients = lasso(information, score, penalty, penalised)
        newcomers = np.flatnonzero((np.abs(coefficients) > _ENTERS_AT) & penalised)
        if newcomers.size:
            yield sorted(newcomers.tolist(), key=lambda index: -abs(coefficients[index]))


def lasso(information: Array, score: Array, penalty: float, penalised: Flags) -> Array:
    """Minimise b'Ab / 2 - score'b + penalty x sum(|b[penalised]|), exactly, through its bounded dual."""
    # The slight ridge lets covariates outnumber the studies that tell them apart.
    ridge = np.diag(1e-11 * np.diag(information) + 1e-11)
    whiten = np.linalg.inv(np.linalg.cholesky(information + ridge))
    dual = lsq_linear(
        whiten[:, penalised] * penalty, whiten @ score, (-1, 1), "bvls", tol=1e-14, max_iter=1000
    )
    if not dual.success:
        raise EvidenceError(
            "The ranking of the bias covariates did not converge.",
            "Remove covariates that nearly repeat others, or lower redundant_correlation.",
        )
    coefficients = -whiten.T @ dual.fun
    coefficients[np.flatnonzero(penalised)[dual.active_mask == 0]] = 0
    return coefficients


def _screen(rows: Rows, used: Flags, settings: FitSettings, notes: list[str]) -> list[str]:
    """Forced covariates, then in alphabetical order those that are neither thin nor redundant."""
    forced = sorted(set(settings.forced_covariates))
    for name in forced:
        if name not in rows.covariates:
            raise EvidenceError(
                f"The forced covariate {name} is not among this pair's columns.",
                "Add the column, or remove the name from forced_covariates.",
            )
    others = [name for name in rows.covariates if name not in forced] if settings.select_covariates else []
    study = rows.study[used]
    passed: list[str] = []
    for name in forced + others:
        values = rows.covariates[name][used]
        if min(np.unique(study[values == 0]).size, np.unique(study[values != 0]).size) < 2:
            notes.append(f"{name} was left out: it needs two studies at the gold standard (0) and two not.")
            continue
        twins = [
            other
            for other in passed
            if _correlation(values, rows.covariates[other][used], study) >= settings.redundant_correlation
        ]
        if twins:
            notes.append(f"{name} was left out: it labels the studies nearly as {twins[0]} does.")
        else:
            passed.append(name)
    return passed


def _correlation(first: Array, second: Array, study: Ints) -> float:
    """The absolute correlation when every study counts equally, rounded so that twins give exactly 1."""
    covariance = np.cov(first, second, aweights=1 / np.bincount(study)[study])
    return round(float(abs(covariance[0, 1]) / np.sqrt(covariance[0, 0] * covariance[1, 1])), 12)
