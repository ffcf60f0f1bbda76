"""Raking, aggregating and squeezing, against sums worked by hand."""

import numpy as np
import pytest
from scipy.special import expit

from burdenhouse.methods.stgpr import StGprError, aggregate, rake, squeeze


def test_aggregate_and_rake_by_ratio():
    children, people = np.array([[0.2, 0.0], [0.6, 0.0]]), np.array([3, 1])
    np.testing.assert_allclose(aggregate(children, people), [0.3, 0])
    np.testing.assert_allclose(aggregate(children, [0, 0]), [0.4, 0])
    np.testing.assert_allclose(rake(children, people, np.array([0.45, 0.1])), [[0.3, 0.1], [0.9, 0.1]])


def test_rake_by_logit_multiplies_the_odds():
    # Odds of 1 and 3, tripled, are shares of 0.75 and 0.9.
    np.testing.assert_allclose(
        rake(np.array([[0.5], [0.75]]), [1, 2], np.array([0.85]), "logit"), [[0.75], [0.9]]
    )


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_rake_by_logit_reaches_any_parent(dtype):
    random = np.random.default_rng(0)
    children, parent = expit(random.normal(0, 4, (5, 30, 40))), expit(random.normal(0, 5, (30, 40)))
    children[0, :5], children[1, 3:8], children[:, 9], parent[:, 0], parent[:, 1] = 0, 1, 0, 0, 1
    children, parent, people = children.astype(dtype), parent.astype(dtype), random.lognormal(0, 2, (5, 30))
    raked = rake(children, people, parent, "logit")
    assert raked.dtype == dtype and raked.min() >= 0 and raked.max() <= 1
    np.testing.assert_allclose(aggregate(raked, people), parent, rtol=1e-6, atol=1e-11)


def test_squeeze():
    shares = np.array([[0.9, 0.1, 0.0], [0.6, 0.3, 0.0]])
    np.testing.assert_allclose(squeeze(shares), [[0.6, 0.1, 0], [0.4, 0.3, 0]])
    np.testing.assert_allclose(squeeze(shares, 1), [[0.6, 0.25, 0.5], [0.4, 0.75, 0.5]])
    np.testing.assert_allclose(squeeze(shares, np.array([0.5, 0.8, 0])), [[0.3, 0.2, 0], [0.2, 0.6, 0]])


@pytest.mark.parametrize(
    ("attempt", "words"),
    [
        (lambda: rake(np.array([[-1.0], [2]]), [1, 1], np.ones(1)), "0 or more"),
        (lambda: rake(np.array([[0.5], [2]]), [1, 1], np.ones(1), "logit"), "from 0 to 1"),
        (lambda: rake(np.ones((2, 1)), [1, 1], np.ones(1), "sum"), "ratio or logit"),
        (lambda: aggregate(np.ones((2, 2, 2)), [1, 1]), "shape"),
        (lambda: aggregate(np.ones((2, 2)), [1, np.nan]), "negative or blank"),
        (lambda: squeeze(np.array([0.5, -0.1])), "negative or blank"),
    ],
)
def test_bad_inputs_are_explained(attempt, words):
    with pytest.raises(StGprError, match=words):
        attempt()
