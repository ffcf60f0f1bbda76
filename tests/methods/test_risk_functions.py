"""Expected values are worked by hand, or come from numpy.interp one draw at a time."""

import numpy as np
import pytest

from burdenhouse.methods.risk_functions import Curve, LogLinear, relative_risk_at

J_SHAPE = Curve(np.array([10.0, 20, 40]), np.array([[3.0], [2], [6]]))
LEVELS = np.array([[0.0], [15], [20], [25], [30], [99]])


@pytest.mark.parametrize(
    ("harmful", "curve_values"),
    [("high", [3, 3, 3, 3, 4, 6]), ("low", [3, 2.5, 2, 3, 3, 3]), ("both", [3, 2.5, 2, 3, 4, 6])],
)
def test_curve_by_hand(harmful, curve_values):
    # The curve is 3 at the TMREL of 25.
    found = relative_risk_at(J_SHAPE, LEVELS, np.array([25.0]), harmful)
    np.testing.assert_allclose(found[:, 0], np.array(curve_values) / 3)


@pytest.mark.parametrize(("harmful", "expected"), [("high", [1, 4]), ("low", [0.5, 1]), ("both", [0.5, 4])])
def test_log_linear_by_hand(harmful, expected):
    doubling_every_ten = LogLinear(np.log([2.0]) / 10)
    found = relative_risk_at(doubling_every_ten, np.array([[105.0], [135]]), np.array([115.0]), harmful)
    np.testing.assert_allclose(found[:, 0], expected)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("points", [2, 7, 400])
def test_each_draw_reads_its_own_curve(points, dtype):
    random = np.random.default_rng(points)
    # Crowded at the bottom, as particulate curves are.
    levels = np.sort(2500 * random.uniform(0, 1, points) ** 4)
    curve = Curve(levels, random.uniform(0.5, 5, (points, 9)))
    anywhere, on_points = 3000 * random.uniform(0, 1, (300, 9)) ** 4 - 1, np.tile(levels[:, None], 9)
    level = np.asfortranarray(np.vstack([anywhere, on_points]), dtype)
    tmrel = random.uniform(2, 6, 9).astype(dtype)
    found = relative_risk_at(curve, level, tmrel, "both")
    assert found.dtype == dtype
    for draw, risks in enumerate(curve.relative_risks.T):
        expected = np.interp(level[:, draw], levels, risks) / np.interp(tmrel[draw], levels, risks)
        np.testing.assert_allclose(found[:, draw], expected, rtol=20 * np.finfo(dtype).eps)


def test_one_column_stands_for_every_draw():
    found = relative_risk_at(J_SHAPE, np.array([[40.0]]), np.array([20.0, 25, 30]), "high")
    np.testing.assert_allclose(found, [[3, 2, 1.5]])


@pytest.mark.parametrize(
    ("levels", "risks", "message"),
    [
        ([1], [[1]], "two or more levels"),
        ([1, 1], [[1], [2]], "strictly ascending"),
        ([1, np.inf], [[1], [2]], "finite"),
        ([1, 2], [1, 2], r"shape \[2, draws\]"),
        ([1, 2], [[1], [0]], "positive and finite"),
        ([1, 2], [[1], [np.nan]], "positive and finite"),
    ],
)
def test_bad_curves_are_refused(levels, risks, message):
    with pytest.raises(ValueError, match=message):
        Curve(levels, risks)


@pytest.mark.parametrize(
    ("slope", "level", "tmrel", "harmful", "message"),
    [
        ([np.nan], [[1]], [0], "high", "slope must be finite"),
        ([1], [[np.nan]], [0], "high", "level must be finite"),
        ([1], [[1]], [np.inf], "high", "TMREL must be finite"),
        ([1], [1], [0], "high", r"shape \[rows, draws\]"),
        ([1, 1], [[1, 1, 1]], [0], "high", "has 2 draws, but the exposure has 3"),
        ([1], [[1]], [0], "up", "harmful must be"),
        ([1], [[1000]], [0], "high", "overflows"),
        ([-1], [[1000]], [0], "high", "overflows"),
    ],
)
def test_bad_arguments_are_refused(slope, level, tmrel, harmful, message):
    with pytest.raises(ValueError, match=message):
        relative_risk_at(LogLinear(slope), level, tmrel, harmful)
