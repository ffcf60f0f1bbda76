"""Simulated literatures with a known truth. ``python -m benchmarks.evidence_coverage`` runs many more."""

import numpy as np
import pytest

from benchmarks.evidence_coverage import TRIALS, coverage


def test_total_intervals_cover_known_curves_and_planted_outliers_are_trimmed():
    shares = [coverage(name, range(20)) for name in TRIALS if name.startswith("spline")]
    assert np.mean([share["total"] for share in shares]) >= 0.9
    assert np.mean([share["outliers_trimmed"] for share in shares]) >= 0.95


@pytest.mark.parametrize("name", [name for name in TRIALS if not name.startswith("spline")])
def test_the_other_forms(name):
    shares = coverage(name, range(30))
    assert shares["total"] >= 0.9
    assert shares["outliers_trimmed"] >= 0.95
