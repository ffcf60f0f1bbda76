"""The spline stage, against quadrature, finite differences and general-purpose optimisers."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import quad_vec
from scipy.optimize import brentq, minimize

from benchmarks.evidence_simulation import CURVES, simulated_literature, true_ln_rr
from burdenhouse.methods.evidence import EvidenceError, FitSettings, fit_spline
from burdenhouse.methods.evidence.ensemble import fit_ensemble, member_weights
from burdenhouse.methods.evidence.knots import knot_sets
from burdenhouse.methods.evidence.rows import checked_rows
from burdenhouse.methods.evidence.spline_basis import SplineBasis
from burdenhouse.methods.evidence.trimming import project_weights
from methods.evidence.literatures import QUICK, at_doses, for_every_form, noted

KNOTS = np.array([2.0, 5.0, 6.0, 11.0, 20.0])


@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("tails", [(False, False), (False, True), (True, True)])
def test_interval_means_match_quadrature(degree, tails):
    basis = SplineBasis(KNOTS, degree, *tails)
    lower, upper = np.array([2.0, 3.0, 12.0, 0.0]), np.array([20.0, 5.5, 19.0, 25.0])
    for means, start, end in zip(basis.means(lower, upper), lower, upper, strict=True):
        integral = quad_vec(lambda level: basis.values(np.array([level]))[0], start, end, points=KNOTS)[0]
        np.testing.assert_allclose(means, integral / (end - start), atol=1e-9)


def test_tails_are_straight_and_join_smoothly():
    basis = SplineBasis(KNOTS, 3, True, True)
    for tail in (np.linspace(2, 5.0001, 9), np.linspace(10.9999, 20, 9)):
        np.testing.assert_allclose(np.diff(basis.values(tail), 2, axis=0), 0, atol=1e-6)
    assert np.abs(np.diff(basis.values(np.linspace(6, 11, 9)), 2, axis=0)).max() > 0.01


@pytest.mark.parametrize(
    ("monotone", "concave"), [(None, False), ("increasing", False), ("increasing", True)]
)
def test_a_member_matches_slsqp_on_a_truncated_power_basis(monotone, concave):
    """The same model written another way: RR = 1 + slope x + a constant second derivative in each piece."""
    studies = simulated_literature(CURVES["J-shaped"][0], seed=3).studies
    edges, sds = np.array([0.0, 20.0, 45.0, 70.0]), np.array([0.01, 0.001, 0.0005])

    def ln_rr(parameters):
        def curve(dose):
            squares = np.maximum(dose[..., None] - edges, 0) ** 2 / 2
            return np.log(1 + parameters[0] * dose / 100 - np.diff(squares) @ parameters[1:] / 1e4)

        return curve

    def slopes(parameters):
        return parameters[0] / 100 + np.append(0, np.cumsum(parameters[1:] / 1e4 * np.diff(edges)))

    def objective(parameters):
        predicted = true_ln_rr(ln_rr(parameters), studies)
        prior = ((parameters[1:] / 1e4 / sds) ** 2).sum() + (slopes(parameters)[-1] / 0.002) ** 2
        return ((((studies.ln_rr - predicted) / studies.ln_rr_se) ** 2).sum() + prior) / 200

    expected = minimize(
        objective,
        np.zeros(4),
        method="SLSQP",
        bounds=[(-2, 2)] + [(None, 0 if concave else None)] * 3,
        constraints=[{"type": "ineq", "fun": lambda parameters: 100 * slopes(parameters)}]
        if monotone
        else [],
        options={"ftol": 1e-14, "maxiter": 500},
    )
    settings = FitSettings(
        knots=[edges[1:].tolist()],
        monotone=monotone,
        curvature="concave" if concave else None,
        derivative_sd=sds.tolist(),
        tail_slope_sd=0.002,
    )
    ensemble = fit_ensemble(checked_rows(studies, "bounds", []), settings, 60, [])
    doses = np.linspace(0, 90, 31)
    np.testing.assert_allclose(ensemble.ln_rr(doses, doses), ln_rr(expected.x)(doses), atol=2e-4)


@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize(("monotone", "rise"), [(None, 0), ("increasing", 1), ("decreasing", -1)])
@pytest.mark.parametrize(("curvature", "bend"), [(None, 0), ("convex", 1), ("concave", -1)])
def test_constraints_hold_against_wavy_data(degree, monotone, rise, curvature, bend):
    doses = np.linspace(2, 100, 50)
    wave = 0.2 * np.sin(doses / 9) + (rise or 1) * 0.004 * doses
    rows = checked_rows(at_doses(np.arange(50) % 10, wave, 0.05, 0.0, doses), "bounds", [])
    settings = FitSettings(
        members=1, degree=degree, monotone=monotone, curvature=curvature, tail_slope_sd=None
    )
    grid = np.linspace(0, 100, 401)
    rr = np.exp(fit_ensemble(rows, settings, 50, []).ln_rr(grid, grid))
    assert np.ptp(rr) > 0.1
    assert (rise * np.diff(rr)).min() > -2e-5
    assert (bend * np.diff(rr, 2)).min() > -1e-9
    if not rise and not bend:
        assert np.diff(rr).min() < 0 < np.diff(rr).max()


def test_exact_data_on_a_quadratic_are_recovered_from_intervals():
    curve = CURVES["J-shaped"][0]
    studies = simulated_literature(curve, seed=1).studies
    exact = true_ln_rr(curve, studies)
    settings = replace(QUICK, right_linear=False, derivative_sd=None)
    fit = fit_spline(replace(studies, ln_rr=exact), settings)
    np.testing.assert_allclose(fit.curve.ln_rr, curve(fit.curve.levels), atol=1e-4)

    # 1 - 0.012 x + 0.0002 x^2 is lowest at x = 30, where it is 0.82.
    lifted = fit_spline(replace(studies, ln_rr=exact), replace(settings, normalize_to_minimum=True)).curve
    np.testing.assert_allclose(lifted.ln_rr, curve(lifted.levels) - np.log(0.82), atol=2e-4)
    assert lifted.total_loadings[lifted.ln_rr.argmin()] == pytest.approx(0, abs=1e-9)


def test_beyond_the_data_ln_rr_runs_straight():
    studies = for_every_form()
    top = float(studies.alt_risk_upper.max())
    settings = replace(QUICK, tail_slope_sd=None, levels=[0, top - 0.001, top, top + 50, top + 100])
    fit = fit_spline(studies, settings)
    slopes = np.diff(fit.curve.ln_rr) / np.diff(fit.curve.levels)
    assert slopes[1] != 0
    assert slopes[2:] == pytest.approx(slopes[1], rel=1e-3)
    assert noted(fit, "runs straight")


def test_own_knots_keep_their_bounds_and_gap_and_follow_the_seed():
    bounds = np.array([[[10.0, 10.0], [50.0, 110.0]]])
    settings = FitSettings(knot_bounds=[[0.1, 0.9]] * 2, min_knot_gap=0.2, members=2000)
    knots = knot_sets(bounds, settings)
    assert np.diff(knots).min() >= 20 - 1e-9
    # Uniform on the triangle with corners (30, 50), (30, 90) and (70, 90).
    assert knots.mean(axis=0) == pytest.approx([10, 130 / 3, 230 / 3, 110], abs=0.7)
    assert (knots == knot_sets(bounds, settings)).all()
    assert (knots != knot_sets(bounds, replace(settings, seed=1))).any()
    with pytest.raises(EvidenceError, match="no room"):
        knot_sets(bounds, FitSettings(min_knot_gap=0.4))
    with pytest.raises(EvidenceError, match="10 to 110"):
        knot_sets(bounds, FitSettings(knots=[[0.25, 0.5, 0.75]]))


def test_weight_projection_matches_root_finding():
    generator = np.random.default_rng(0)
    values = np.round(generator.normal(size=(60, 12)) * 10.0 ** generator.integers(-1, 3, (60, 1)), 1)
    for row, projected in zip(values, project_weights(values, 9), strict=True):
        shift = brentq(lambda shift, row=row: np.clip(row - shift, 0, 1).sum() - 9, -1e4, 1e4)
        np.testing.assert_allclose(projected, np.clip(row - shift, 0, 1), atol=1e-9)


def test_a_rough_member_loses_weight_to_a_smooth_one_of_equal_fit():
    weights = member_weights(np.ones(10), np.arange(10.0))
    assert weights.sum() == pytest.approx(1)
    assert (np.diff(weights) < 0).all()
    assert member_weights(np.array([0.0, 1.0]), np.array([1.0, 0.0])).tolist() == [0.5, 0.5]
