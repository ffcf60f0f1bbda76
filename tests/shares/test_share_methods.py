"""Nested shares, uncut spreads and the adjustment for overlap, as array code."""

from itertools import product

import numpy as np
import pytest
from scipy import optimize, stats

from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.shares.nesting import Split, nested_categories
from burdenhouse.methods.shares.overlap import OverlapError, adjusted_risks
from burdenhouse.methods.spreads import SdRange, sd_from_prevalences, share_below
from burdenhouse.project import read_seed

MIXED = Ensemble({"mirrored gumbel": 0.5, "gamma": 0.3, "normal": 0.2})
LEVELS, ALLOWED = np.array([7.0, 8, 9]), SdRange(0.4, 1.2, 3)
SPLITS = read_seed("shares/nested_shares")


def mixed_below(level, mean, sd):
    scale = sd * np.sqrt(6) / np.pi
    return (
        0.5 * stats.gumbel_l.cdf(level, mean + np.euler_gamma * scale, scale)
        + 0.3 * stats.gamma.cdf(level, (mean / sd) ** 2, scale=sd**2 / mean)
        + 0.2 * stats.norm.cdf(level, mean, sd)
    )


@pytest.mark.parametrize("risk", sorted({row["risk"] for row in SPLITS}))
def test_every_tree_holds_everyone_in_every_draw(risk):
    tree = [Split(row["whole"], row["part"], row["indicator"]) for row in SPLITS if row["risk"] == risk]
    random = np.random.default_rng(1)
    shares = np.array(
        [*nested_categories(tree, {split.indicator: random.random(50) for split in tree}).values()]
    )
    assert shares.min() >= 0
    assert shares.sum(axis=0) == pytest.approx(np.ones(50))


def test_the_tails_are_kept_far_past_a_generic_spreads_support():
    random = np.random.default_rng(2)
    mean, sd, score = random.uniform(7, 40, 500), random.uniform(0.5, 3, 500), random.uniform(-8, 4, 500)
    level = mean + score * sd
    assert share_below(MIXED, level, mean, sd) == pytest.approx(mixed_below(level, mean, sd), rel=1e-3)


@pytest.mark.parametrize("known", [[0, 1, 2], [1, 2], [0]])
def test_the_sd_that_gave_the_prevalences_is_found_in_every_draw(known):
    random = np.random.default_rng(3)
    mean = random.uniform(8.2, 10.8, (30, 1)) + random.normal(0, 0.05, (30, 8))
    sd = random.uniform(0.8, 1.8, (30, 1)) * random.lognormal(0, 0.05, (30, 8))
    prevalences = mixed_below(LEVELS[known, None, None], mean, sd)
    assert sd_from_prevalences(MIXED, LEVELS[known], prevalences, mean, ALLOWED) == pytest.approx(
        sd, rel=1e-3
    )


def test_prevalences_that_no_sd_gives_have_the_least_squares_one():
    wanted = np.array([0.12, 0.25, 0.6])
    best = optimize.minimize_scalar(
        lambda sd: ((mixed_below(LEVELS, 8.8, sd) - wanted) ** 2).sum(), bounds=(0.4, 3)
    )
    found = sd_from_prevalences(MIXED, LEVELS, wanted[:, None, None], np.array([[8.8]]), ALLOWED)
    assert found[0, 0] == pytest.approx(best.x, rel=2e-3)


def adjust_two(shares, first, second):
    observed = [np.array([[1], [risk]], dtype=float) for risk in (first, second)]
    found = adjusted_risks(np.array([*product((0, 1), repeat=2)]).T, np.array(shares), np.ones(4), observed)
    return [each[1, 0] for each in found]


def test_independent_risks_need_no_adjustment():
    assert adjust_two([0.72, 0.18, 0.08, 0.02], 3, 2) == pytest.approx([3, 2])


def test_a_harmful_risk_is_not_made_protective_and_a_protective_one_is_not_altered():
    together = [0.4, 0.1, 0.1, 0.4]
    assert adjust_two(together, 5, 1.1) == pytest.approx([5, 1])
    assert adjust_two(together, 5, 0.5) == pytest.approx([5 * 0.9 / 0.6, 0.5])


@pytest.mark.parametrize(
    ("shares", "words"), [([0.5, 0, 0, 0.5], "same children"), ([0.5, 0.5, 0, 0], "nobody")]
)
def test_an_overlap_that_fixes_no_adjustment_is_refused(shares, words):
    with pytest.raises(OverlapError, match=words):
        adjust_two(shares, 2, 2)
