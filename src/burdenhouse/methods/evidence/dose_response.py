"""From a fitted shape to a scored curve: what the spline, log-linear and IER forms share."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from burdenhouse.methods.arrays import Array, Flags
from burdenhouse.methods.evidence.covariates import PRIOR_SHARE, select_covariates
from burdenhouse.methods.evidence.mixed import fit_mixed
from burdenhouse.methods.evidence.pooling import Pooled, pool, scaled_curve
from burdenhouse.methods.evidence.results import EvidenceFit
from burdenhouse.methods.evidence.rows import Rows
from burdenhouse.methods.evidence.scoring import risk_outcome_score
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.shapes import Shape, shape_loadings

GRID_POINTS = 100
_INTERPOLATION_ERROR = 1e-3
_BISECTIONS = 16
_MOST_LEVELS = 1000
_FEWEST_SCORED = 5
_UNSURE_SD = 1.0


def pool_signal(
    rows: Rows,
    kept: Flags,
    signal: Array,
    random_design: Array,
    settings: FitSettings,
    notes: list[str],
    lower: float = -np.inf,
) -> Pooled:
    """Estimate the multiplier of ``signal``. The first random column carries the reported heterogeneity."""
    bias: dict[str, Array] = {}
    bias_sd = np.inf
    if rows.covariates or settings.forced_covariates:
        first = fit_mixed(
            rows.ln_rr[kept], rows.se[kept], rows.study[kept], signal[kept], random_design[kept, 0]
        )
        bias_sd = PRIOR_SHARE * float(np.sqrt(first.covariance[0, 0]))
        names = select_covariates(rows, kept, signal, bias_sd, settings, notes)
        bias = {name: signal * rows.covariates[name] for name in names}
    return pool(rows, kept, signal[:, None], random_design, bias, bias_sd, lower)


def score_shape(
    form: str, rows: Rows, kept: Flags, shape: Shape, settings: FitSettings, notes: list[str]
) -> EvidenceFit:
    """Scale a fitted shape by beta >= 0, with a slope and an intercept for each study, and score it."""
    reference, alternative = shape.ln_rr(*rows.bounds.T)
    signal = alternative - reference
    # A study's slope acts on its alternative groups, unless all of those sit where ln RR is 0.
    slope = alternative if np.abs(alternative[kept]).max() > 1e-6 * np.abs(signal[kept]).max() else signal
    if slope is signal:
        notes.append(
            "Every alternative group is at the curve's origin, so heterogeneity scales each contrast."
        )
    random_design = np.column_stack([slope, np.ones_like(slope)])
    pooled = pool_signal(rows, kept, signal, random_design, settings, notes, lower=0.0)
    return score_curve(form, rows, kept, pooled, shape, settings, notes)


def score_curve(
    form: str, rows: Rows, kept: Flags, pooled: Pooled, shape: Shape, settings: FitSettings, notes: list[str]
) -> EvidenceFit:
    lowest, highest = rows.exposure_range
    beta, inner_sd, outer_sd = pooled.effect(np.ones(1))
    grid = np.linspace(lowest, highest, GRID_POINTS)
    levels, values = _refine(grid, shape, beta)
    origin, origin_deviations = np.zeros(1), np.zeros(1)
    if settings.normalize_to_minimum:
        safest = levels[[values.argmax() if beta < 0 else values.argmin()]]
        origin, origin_deviations = shape.ln_rr(safest, safest), shape.deviations(safest, safest)

    start = float(np.percentile(rows.midpoints.min(axis=1), settings.score_percentiles[0]))
    end = float(np.percentile(rows.midpoints.max(axis=1), settings.score_percentiles[1]))
    scored = grid[(grid >= start) & (grid <= end)]
    if scored.size < _FEWEST_SCORED:
        notes.append("The scored range is a sliver of the exposures, so it was given a grid of its own.")
        scored = np.linspace(start, end, GRID_POINTS)
    size = float(np.abs(shape.ln_rr(scored, scored) - origin).mean())
    score = risk_outcome_score(beta, inner_sd, outer_sd, size)

    if settings.levels is not None:
        levels = np.array(settings.levels, dtype=float)
        if levels[0] < lowest or levels[-1] > highest:
            notes.append(f"Outside the studies' exposures, {lowest:g} to {highest:g}, ln RR runs straight.")
    values = _extended(shape.ln_rr, levels, lowest, highest) - origin
    deviations = _extended(shape.deviations, levels, lowest, highest) - origin_deviations
    doubt = shape_loadings(shape, rows, kept, values, deviations, values * outer_sd)
    unsure = levels[np.linalg.norm(doubt, axis=1) > _UNSURE_SD]
    if unsure.size:
        notes.append(
            f"The studies barely determine the shape from {unsure[0]:g} to {unsure[-1]:g}: the total "
            "interval exceeds 7 times the RR there. Use fewer knots, stronger priors or a log-linear risk."
        )
    curve = replace(scaled_curve(pooled, values, levels=levels), shape_loadings=doubt)
    return replace(pooled.result(form, np.ones(1), score, curve, notes), score_range=(start, end))


def _refine(levels: Array, shape: Shape, beta: float) -> tuple[Array, Array]:
    """Halve the grid's steps wherever a straight line between two points would miss the curve."""
    values = shape.ln_rr(levels, levels)
    for _ in range(_BISECTIONS):
        middles = (levels[:-1] + levels[1:]) / 2
        exact = shape.ln_rr(middles, middles)
        error = np.abs(beta * (exact - (values[:-1] + values[1:]) / 2))
        missed = np.flatnonzero(error > _INTERPOLATION_ERROR)
        if not missed.size or levels.size > _MOST_LEVELS:
            break
        levels = np.insert(levels, missed + 1, middles[missed])
        values = np.insert(values, missed + 1, exact[missed])
    return levels, values


def _extended(
    function: Callable[[Array, Array], Array], levels: Array, lowest: float, highest: float
) -> Array:
    """The function at each level, continued along its tangent outside the data."""
    inside = np.clip(levels, lowest, highest)
    values = function(inside, inside)
    if (inside == levels).all():
        return values
    nudge = 1e-6 * (highest - lowest)
    inward = inside + nudge * np.sign(inside - levels)
    return values + ((values - function(inward, inward)).T * np.abs(levels - inside) / nudge).T
