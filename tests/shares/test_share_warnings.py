"""What is said of shares that make no whole, and of prevalences that fix no SD."""

from types import SimpleNamespace

import numpy as np
import pytest

from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.steps.mechanisms.fits import fitted_sd
from burdenhouse.steps.mechanisms.results import Results
from burdenhouse.steps.mechanisms.series import Quantity
from burdenhouse.steps.mechanisms.shares.people import can_rescale

PERU = SimpleNamespace(location="Peru")
SETTINGS = {"indicator": "A score", "least_sd": 0.4, "typical_sd": 1.2, "most_sd": 3}


@pytest.fixture
def study():
    return SimpleNamespace(results=Results(Sampler(0, 1)))


def assert_said(study, start):
    said = [f"{row['kind']}: {row['message']}" for row in study.results.table().to_pylist() if row["message"]]
    assert [each[: len(start)] for each in said] == ([start] if start else [])


@pytest.mark.parametrize(
    ("share", "start"), [(0, "fault: a, b are all 0"), (0.2, "note: a, b sum to far from 1"), (0.47, "")]
)
def test_shares_that_are_rescaled(study, share, start):
    assert can_rescale(study, 1, dict.fromkeys("ab", Quantity(np.array([share]))), PERU) == (share > 0)
    assert_said(study, start)


@pytest.mark.parametrize(
    ("mean", "prevalence", "start"),
    [(9, 0.7, "note: no SD from 0.4 to 3"), (8.05, 0.48, "note: a prevalence near a half"), (9, 0.2, "")],
)
def test_prevalences_below_eight(study, mean, prevalence, start):
    arrays = np.array([8.0]), np.array([[[prevalence]]]), np.array([[float(mean)]])
    fitted_sd(study, PERU, 1, SETTINGS, Ensemble({"normal": 1}), *arrays)
    assert_said(study, start)
