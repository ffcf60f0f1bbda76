"""The minimum of a burden-weighted curve, against calculus."""

import numpy as np
import pytest

from burdenhouse.methods.evidence import EvidenceError, minimum_risk_level

FINE, COARSE = np.linspace(0, 50, 501), np.array([0.0, 50.0])
BOWL = 0.001 * (FINE - 20) ** 2


def test_each_stratum_and_draw_has_its_own_minimum():
    # w1 x 0.001 (x - 20)^2 + w2 x slope x is lowest at 20 - 500 slope w2 / w1, or else at 0.
    line = np.outer(COARSE, [0.01, 0.02])
    found = minimum_risk_level([FINE, COARSE], [BOWL, line], [[100, 0], [100, 50], [100, 300]])
    np.testing.assert_allclose(found, [[20, 20], [17.5, 15], [5, 0]], atol=1e-9)


def test_the_two_scales_weigh_a_large_risk_differently():
    curves = [np.log([1, 0.5]), np.log([1, 1.8])]
    # 0.5 x 1.8 is below 1, but the mean of 0.5 and 1.8 is above it.
    assert minimum_risk_level([COARSE] * 2, curves, [1, 1]).tolist() == [50]
    assert minimum_risk_level([COARSE] * 2, curves, [1, 1], scale="rr").tolist() == [0]


def test_a_search_range_and_a_flat_stretch():
    assert minimum_risk_level([FINE], [BOWL], [1], within=(25.05, 40)).tolist() == [25.05]
    assert minimum_risk_level([[0, 10, 30]], [[0, -0.2, -0.2]], [1]).tolist() == [10]


def test_bad_burden_and_curves_are_named():
    with pytest.raises(EvidenceError, match="burden") as raised:
        minimum_risk_level([FINE], [BOWL], [[1], [0], [np.nan]])
    assert raised.value.rows == (1, 2)
    with pytest.raises(EvidenceError, match="rising") as raised:
        minimum_risk_level([FINE, FINE[::-1]], [BOWL, BOWL], [1, 1])
    assert raised.value.rows == (1,)
