"""The occupational ratios at their limits, and the wiring against the published pairs."""

import numpy as np
import pytest

from burdenhouse.examples import work
from burdenhouse.methods.work import excess_share, impact_ratio, within_everyone
from burdenhouse.project import read_seed


def test_the_impact_ratio_is_a_share():
    background, heavy = np.array([1.0, 5, 1, 1]), np.array([13.0, 20, 2, 1])
    assert impact_ratio(4, background, heavy).tolist() == [0.25, 0, 1, 1]


def test_no_mesothelioma_is_no_excess():
    assert excess_share(0, np.array([0.0, 1])).tolist() == [0, 0]


def test_only_shares_that_pass_everyone_are_scaled():
    assert within_everyone(np.array([[0.2, 1.5], [0.3, 0.5]])) == pytest.approx(
        np.array([[0.2, 0.75], [0.3, 0.25]])
    )


def test_every_occupational_risk_is_wired():
    risks = read_seed("risks")
    expected = {row["risk"] for row in risks if row["parent"].startswith("Occupational")}
    assert set(work.RISKS) == expected - {row["parent"] for row in risks}
    assert len(work.RISKS) == 18


def test_the_wired_injuries_are_the_published_pairs():
    risk, mechanism = "Occupational injuries", "injury_ratio"
    parents = {row["cause"]: row["parent"] for row in read_seed("causes")}
    causes = {
        row["cause"]
        for row in read_seed("wiring")
        if (row["mechanism"], row["slot"]) == (mechanism, "outcome")
    }
    for _ in range(4):
        causes |= {cause for cause, parent in parents.items() if parent in causes}
    published = {row["cause"] for row in read_seed("risk_outcome_pairs") if row["risk"] == risk}
    assert causes - set(parents.values()) == published
