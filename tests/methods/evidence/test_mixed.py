"""The linear mixed core, against closed forms and a dense likelihood."""

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.stats import multivariate_normal, norm

from burdenhouse.methods.evidence import EvidenceError, fit_mixed, trim_linear


@pytest.mark.parametrize("se", [0.1, 1e-5])
def test_equal_errors_have_a_closed_form(se):
    y = np.array([0.1, 0.5, -0.2, 0.9, 0.3, 0.4])
    fit = fit_mixed(y, np.full(6, se), list("abcdef"), np.ones(6), np.ones(6))
    assert fit.beta[0] == pytest.approx(y.mean())
    assert fit.gamma[0] == pytest.approx(y.var() - se**2, rel=1e-5)
    assert fit.covariance[0, 0] == pytest.approx(y.var() / 6, rel=1e-5)
    assert fit.gamma_sd[0] == pytest.approx(y.var() * np.sqrt(2 / 6), rel=1e-5)


@pytest.mark.parametrize("lower", [-np.inf, 1.5])
def test_two_random_effects_a_prior_and_a_bound_match_a_dense_likelihood(lower):
    generator = np.random.default_rng(1)
    study = np.repeat(np.arange(12), 3)
    design, se = generator.normal(size=(36, 2)), generator.uniform(0.1, 0.3, 36)
    random = np.column_stack([design[:, 0], np.ones(36)])
    y = design @ [1.0, 0.5] + (random * generator.normal(0, 0.4, (12, 2))[study]).sum(axis=1)
    y += generator.normal(0, se)

    def covariance(gamma):
        return np.diag(se**2) + (study[:, None] == study) * (random * gamma @ random.T)

    def loss(x):
        return -multivariate_normal.logpdf(y, design @ x[:2], covariance(x[2:])) - norm.logpdf(x[1], 0, 0.05)

    bounds = [(lower, None), (None, None), (0, None), (0, None)]
    expected = minimize(loss, [2, 0, 0.1, 0.1], bounds=bounds, options={"ftol": 1e-14}).x
    fit = fit_mixed(y, se, study, design, random, prior_sd=[np.inf, 0.05], lower=[lower, -np.inf])
    assert [*fit.beta, *fit.gamma] == pytest.approx(expected, abs=1e-4)
    information = design.T @ np.linalg.solve(covariance(fit.gamma), design) + np.diag([0, 0.05**-2])
    np.testing.assert_allclose(fit.covariance, np.linalg.inv(information), rtol=1e-8)


def test_a_repeated_column_is_refused_unless_it_has_a_prior():
    arguments = [1.0, 2.0, 3.0], [1.0] * 3, [1, 2, 3], np.ones((3, 2)), np.ones(3)
    with pytest.raises(EvidenceError, match="apart"):
        fit_mixed(*arguments)
    assert fit_mixed(*arguments, prior_sd=[np.inf, 1]).beta == pytest.approx([2, 0], abs=1e-9)


def test_trimming_spares_the_only_row_of_a_coefficient():
    design = np.eye(2)[[0] * 9 + [1]]
    # The last row's large error alone makes it the first to go.
    kept, notes = trim_linear(np.linspace(0, 0.1, 10), np.array([0.1] * 9 + [5.0]), np.arange(10), design)
    assert kept.all()
    assert "spared 1 row" in notes[0]
