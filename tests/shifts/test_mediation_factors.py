"""Computed mediation factors, against hand sums and closed forms."""

from collections import defaultdict

import numpy as np
import pytest
from scipy import stats

from burdenhouse.steps.mediation import factor_of


def factor(**columns):
    row = defaultdict(lambda: None)
    for name, values in columns.items():
        row.update(
            zip((name, f"{name}_lower", f"{name}_upper"), np.atleast_1d(values).tolist(), strict=False)
        )
    return factor_of(row)


def lognormal(median, sd):
    return median * np.exp(np.array([0, -1, 1]) * stats.norm.ppf(0.975) * sd)


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"rr": 1.5, "adjusted_rr": 1.3}, 0.4),
        ({"rr": 0.8, "adjusted_rr": 0.85}, 0.25),
        ({"rr": 1.5, "mediator_rr": 1.44, "per": 10, "shift": 5}, 0.4),
        ({"rr": 0.6, "mediator_rr": 1.25, "per": 1, "shift": -1}, 0.5),
        ({"rr": 1.5, "adjusted_rr": 0.9}, 1),
    ],
)
def test_certain_risks_give_the_formula_cut_at_one(columns, expected):
    assert factor(**columns)[:3] == pytest.approx([expected] * 3)


def test_the_interval_follows_that_of_the_adjusted_risk():
    assert factor(rr=2, adjusted_rr=[1.5, 1.3, 1.8])[1:3] == pytest.approx([0.2, 0.7], abs=0.001)


def test_the_interval_follows_that_of_the_shift():
    found = factor(rr=2, mediator_rr=1.2, per=1, shift=[2, 1, 3])
    assert found[1:3] == pytest.approx([0.2, 0.728], abs=0.001)


@pytest.mark.parametrize(
    ("correlation", "is_significant"), [(0, False), (0.3, False), (0.5, True), (0.9, True)]
)
def test_a_factor_is_left_out_if_over_a_twentieth_of_its_draws_are_negative(correlation, is_significant):
    found = factor(rr=lognormal(2, 0.05), adjusted_rr=lognormal(1.83, 0.05), correlation=correlation)
    negative = stats.norm.cdf(np.log(1.83 / 2) / (0.05 * np.sqrt(2 - 2 * correlation)))
    assert found.share_below_zero == pytest.approx(negative, abs=0.005)
    assert found.is_significant == is_significant
