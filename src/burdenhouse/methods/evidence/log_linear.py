"""A continuous risk whose ln RR is proportional to exposure."""

import numpy as np

from burdenhouse.methods.evidence.dose_response import pool_signal, score_curve
from burdenhouse.methods.evidence.errors import EvidenceError
from burdenhouse.methods.evidence.linear_trimming import trim_rows
from burdenhouse.methods.evidence.results import EvidenceFit
from burdenhouse.methods.evidence.rows import checked_rows
from burdenhouse.methods.evidence.settings import FitSettings
from burdenhouse.methods.evidence.shapes import StraightLine
from burdenhouse.methods.evidence.studies import Studies


def fit_log_linear(studies: Studies, settings: FitSettings | None = None) -> EvidenceFit:
    """Fit ln RR = beta x (alternative midpoint - reference midpoint), with a slope for each study.

    ``beta`` is per unit of exposure. A result published per 10 units is a row from x to x + 10.
    """
    settings = settings or FitSettings()
    notes: list[str] = []
    rows = checked_rows(studies, "bounds", notes)
    change = np.diff(rows.midpoints)
    if not change.all():
        raise EvidenceError(
            "The two groups have the same midpoint, so the row says nothing about a slope.",
            "Correct the exposure bounds or remove the row.",
            rows.position[change[:, 0] == 0],
        )
    kept = trim_rows(rows, change, settings, notes)
    pooled = pool_signal(rows, kept, change[:, 0], change, settings, notes)
    if settings.monotone and (pooled.beta[0] < 0) == (settings.monotone == "increasing"):
        notes.append(f"The fitted slope is not {settings.monotone}; a log-linear fit leaves its sign free.")
    line = StraightLine(rows.exposure_range[0], 1.0)
    return score_curve("log_linear", rows, kept, pooled, line, settings, notes)
