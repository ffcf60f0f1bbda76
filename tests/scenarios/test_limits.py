"""Spreads with a floor and a cap, against quadrature and sampling."""

import numpy as np
import pytest

from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.limits import limited_mean_risks
from burdenhouse.methods.risk_functions import LogLinear
from burdenhouse.methods.scenarios import Exposure, Rule, changed, without_limits
from scenarios.policy_study import over_spread

COUNTED = {"high": max, "low": min, "both": lambda level, tmrel: level}


@pytest.mark.parametrize("harmful", COUNTED)
@pytest.mark.parametrize(
    ("floor", "cap"), [(-np.inf, 60), (-np.inf, 30), (55, np.inf), (35, np.inf), (38, 70)]
)
def test_the_mean_risk_of_a_limited_spread(harmful, floor, cap):
    slope = -0.02 if harmful == "low" else 0.02
    mean, sd, tmrel = np.array([[50.0]]), np.array([[15.0]]), np.array([45.0])
    found = limited_mean_risks(
        Ensemble({"lognormal": 1}), mean, sd, [LogLinear(np.array([slope]))], tmrel, harmful, None, floor, cap
    )
    expected = over_spread(
        lambda x: np.exp(slope * (COUNTED[harmful](min(max(x, floor), cap), 45) - 45)), 50, 15
    )
    assert found.item() == pytest.approx(expected, rel=2e-4)


def test_limits_follow_later_rules_and_can_be_taken_as_moments():
    rules = [Rule("cap", 5), Rule("floor", 3), Rule("scale", 0.5)]
    found = without_limits(changed({"": Exposure(np.array([4.0]), np.array([1.5]))}, rules)[""])
    variance = np.log1p((1.5 / 4) ** 2)
    people = np.random.default_rng(1).lognormal(np.log(4) - variance / 2, np.sqrt(variance), 400_000)
    people = people.clip(3, 5) / 2
    assert (found.value.item(), found.sd.item()) == pytest.approx((people.mean(), people.std()), rel=3e-3)
