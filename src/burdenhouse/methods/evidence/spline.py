"""A continuous risk whose shape is left to the data: MR-BRT's trimmed spline ensemble."""

import numpy as np

from burdenhouse.methods.evidence.dose_response import GRID_POINTS, score_shape
from burdenhouse.methods.evidence.ensemble import fit_ensemble
from burdenhouse.methods.evidence.results import EvidenceFit
from burdenhouse.methods.evidence.rows import checked_rows
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.shapes import Shape, StraightLine
from burdenhouse.methods.evidence.studies import Studies
from burdenhouse.methods.evidence.trimming import (
    NOT_TRIMMED,
    OUTLIER_WEIGHT,
    inlier_count,
    leaves_two_studies,
)

_FLAT = 1e-6


def fit_spline(studies: Studies, settings: FitSettings | None = None) -> EvidenceFit:
    """Fit ln RR against exposure, relative to the lowest exposure in the data."""
    settings = settings or FitSettings()
    notes: list[str] = []
    rows = checked_rows(studies, "bounds", notes)

    # The first attempt's notes hold only if it stands.
    ensemble_notes: list[str] = []
    ensemble = fit_ensemble(rows, settings, inlier_count(rows.se.size, settings.inlier_share), ensemble_notes)
    kept = ensemble.weights @ ensemble.row_weights >= OUTLIER_WEIGHT
    if not leaves_two_studies(rows.study, kept):
        ensemble_notes = [NOT_TRIMMED]
        ensemble, kept = fit_ensemble(rows, settings, rows.se.size, ensemble_notes), np.ones_like(kept)
    notes += ensemble_notes

    comparisons = len(np.unique(rows.bounds[kept], axis=0))
    if comparisons < ensemble.coefficients.shape[1]:
        notes.append(
            f"The spline has more coefficients than the studies have different comparisons ({comparisons}), "
            "so the priors decide part of its shape."
        )
    grid = np.linspace(*rows.exposure_range, GRID_POINTS)
    if ensemble.ln_rr(grid, grid).max() > np.log(0.99 * settings.max_rr):
        notes.append(
            f"The spline was held down by max_rr, {settings.max_rr:g}. Raise it if larger RRs are real."
        )

    shape: Shape = ensemble
    if np.abs(np.diff(shape.ln_rr(*rows.bounds[kept].T), axis=0)).max() < _FLAT:
        notes.append("The best spline of the allowed shape is flat, so a straight line in ln RR was scored.")
        shape = StraightLine(grid[0], (-1 if settings.monotone == "decreasing" else 1) / np.ptp(grid))
    return score_shape("spline", rows, kept, shape, settings, notes)
