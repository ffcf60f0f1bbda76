"""Normal scores for the ages and sexes of one burden, correlated so that its totals have given intervals.

Two bands of one sex that lie k bands apart have the correlation phi ** k. Another number ties the sexes.
Each is solved from width(total) ** 2 = sum over i and j of width_i x width_j x correlation_ij, and kept
within 0 and 1.
"""

from collections.abc import Mapping

import numpy as np

from burdenhouse.methods.arrays import Floats, Ints, Labels, square_root
from burdenhouse.methods.bands import BOTH

_CORRELATIONS = np.linspace(0, 1, 501)
# Each sex's sign in the noise that tells the sexes apart.
_SIGNS = {"Male": 1, "Female": -1, BOTH: 0}


def correlated_scores(
    widths: Floats,
    sexes: Labels,
    bands: Ints,
    total_widths: Mapping[str, float],
    shared: Floats,
    noise: Floats,
) -> Floats:
    """A row for each cell, which holds the scores ``shared`` in an order of its own.

    ``widths`` are those of the cells' intervals, ``bands`` number their ages from 0, and ``total_widths`` are
    those of the all-age totals, by sex. ``noise`` is independent standard normal: [2, bands, draws].
    """
    loadings = _loadings(widths, sexes, bands, total_widths)
    total = widths @ loadings
    spread = np.sqrt(total @ total)
    scores = np.tile(shared, (len(widths), 1))
    if spread > 0:
        field = loadings @ noise.reshape(-1, len(shared))
        # Conditioning the total on `shared` keeps the correlations. It makes the total as evenly stratified
        # as a cell, and keeps it in step with the cause's other years and measures.
        field += np.outer(loadings @ total / spread, shared - widths @ field / spread)
        np.put_along_axis(scores, np.argsort(field, axis=1), np.sort(shared)[None], axis=1)
    return scores


def _loadings(widths: Floats, sexes: Labels, bands: Ints, total_widths: Mapping[str, float]) -> Floats:
    """What each cell takes of each noise: a square root of the cells' correlation matrix."""
    count = int(bands.max()) + 1
    apart = np.abs(np.subtract.outer(np.arange(count), np.arange(count)))
    by_age = np.empty((len(widths), count))
    for sex in np.unique(sexes).tolist():
        total = sex if sex in total_widths else BOTH
        in_total = (sexes == total) | (total == BOTH)
        by_band = np.bincount(bands[in_total], widths[in_total], count).astype(np.float64)
        phi = _between_ages(by_band, apart, total_widths[total]) if total in total_widths else 1.0
        by_age[sexes == sex] = square_root(phi**apart)[bands[sexes == sex]]

    signs = np.array([_SIGNS[sex] for sex in sexes.tolist()])
    male, female = ((widths * (signs == sign)) @ by_age for sign in (1, -1))
    between_sexes = 1.0
    if BOTH in total_widths and male @ female > 0:
        excess = np.sum((widths @ by_age) ** 2) - total_widths[BOTH] ** 2
        between_sexes = np.clip(1 - excess / (2 * male @ female), 0, 1)
    apart_share = signs**2 * (1 - between_sexes) / 2
    return np.hstack(
        [np.sqrt(1 - apart_share)[:, None] * by_age, (signs * np.sqrt(apart_share))[:, None] * by_age]
    )


def _between_ages(widths: Floats, apart: Ints, total_width: float) -> float:
    coefficients = np.bincount(apart.ravel(), np.outer(widths, widths).ravel())
    squares = np.polynomial.polynomial.polyval(_CORRELATIONS, coefficients)
    return float(np.interp(total_width**2, squares, _CORRELATIONS))
