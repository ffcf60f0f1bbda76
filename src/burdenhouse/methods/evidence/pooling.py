"""The last stage, shared by every form: the mixed model with its bias covariates, and the result."""

from dataclasses import dataclass

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.evidence.mixed import fit_mixed
from burdenhouse.methods.evidence.results import EvidenceFit, FittedCurve, RowResults
from burdenhouse.methods.evidence.rows import Rows
from burdenhouse.methods.evidence.scoring import NO_SCORE, cautious_gamma, egger_p, star_rating


@dataclass(frozen=True, eq=False)
class Pooled:
    """The main coefficients, for a study at the gold standard, and the first random effect's variance."""

    beta: Array
    covariance: Array
    gamma: float
    gamma_sd: float
    egger_p: float
    covariates: tuple[str, ...]
    rows: RowResults

    def effect(self, contrast: Array) -> tuple[float, float, float]:
        """A combination of the coefficients, with its inner and outer SD."""
        variance = max(float(contrast @ self.covariance @ contrast), 0.0)
        outer_variance = variance + cautious_gamma(self.gamma, self.gamma_sd)
        return float(contrast @ self.beta), variance**0.5, outer_variance**0.5

    def result(
        self, form: str, contrast: Array, score: float | None, curve: FittedCurve, notes: list[str]
    ) -> EvidenceFit:
        beta, beta_se, _ = self.effect(contrast)
        return EvidenceFit(
            form=form,
            score=score,
            stars=star_rating(score),
            beta=beta,
            beta_se=beta_se,
            gamma=self.gamma,
            gamma_sd=self.gamma_sd,
            egger_p=self.egger_p,
            selected_covariates=self.covariates,
            notes=(*notes, NO_SCORE) if score is None else tuple(notes),
            rows=self.rows,
            curve=curve,
        )


def pool(
    rows: Rows,
    kept: Flags,
    design: Array,
    random_design: Array,
    bias: dict[str, Array],
    bias_sd: float,
    lower: float = -np.inf,
) -> Pooled:
    """Fit the kept rows. ``bias`` holds the covariates' columns, each with an N(0, bias_sd) prior."""
    main = design.shape[1]
    full = np.column_stack([design, *bias.values()])
    fit = fit_mixed(
        rows.ln_rr[kept],
        rows.se[kept],
        rows.study[kept],
        full[kept],
        random_design[kept],
        prior_sd=np.repeat([np.inf, bias_sd], [main, len(bias)]),
        lower=np.repeat([lower, -np.inf], [main, len(bias)]),
    )
    prediction = full @ fit.beta
    residual = rows.ln_rr - prediction
    sd = np.sqrt(rows.se**2 + fit.gamma[0] * random_design[:, 0] ** 2)
    return Pooled(
        beta=fit.beta[:main],
        covariance=fit.covariance[:main, :main],
        gamma=float(fit.gamma[0]),
        gamma_sd=float(fit.gamma_sd[0]),
        egger_p=egger_p(((rows.ln_rr - design @ fit.beta[:main]) / sd)[kept]),
        covariates=tuple(bias),
        rows=RowResults(*map(rows.in_input_order, (prediction, residual, residual / sd, ~kept))),
    )


def scaled_curve(
    pooled: Pooled, shape: Array, levels: Array | None = None, categories: tuple[str, ...] | None = None
) -> FittedCurve:
    """The curve of a model with one coefficient: beta x shape. A higher score gives a stronger effect."""
    beta, inner_sd, outer_sd = pooled.effect(np.ones(1))
    direction = -shape if beta < 0 else shape
    inner, outer = direction * inner_sd, direction * outer_sd
    known_shape = np.zeros((shape.size, 0))
    return FittedCurve(
        levels, categories, beta * shape, inner, outer, inner[:, None], outer[:, None], known_shape
    )
