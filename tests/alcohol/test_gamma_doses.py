"""The gamma integral and the scaling to supply, as array code."""

import numpy as np
import pytest

from alcohol.drinking_study import gamma_paf
from burdenhouse.methods.alcohol import DoseCurves, limited_mean, litres_drunk, supply_factor
from burdenhouse.steps.mechanisms.alcohol.consumption import with_gaps
from burdenhouse.steps.mechanisms.bands import Group

LEVELS = np.array([0, 10, 20, 30, 50, 100.0])


def paf(risks, drinkers, mean, tmrel, sd_per_mean=1.171):
    curves = DoseCurves(LEVELS, np.array(risks, float)[None, :, None])
    return curves.pafs(np.array([drinkers]), np.array([mean]), sd_per_mean, np.array([tmrel])).item()


def test_an_exponential_has_its_textbook_limited_mean():
    limits = np.array([0, 0.01, 5, 20, 100, 1e6])
    assert limited_mean(limits, np.array([20.0]), 1.0) == pytest.approx(
        -20 * np.expm1(-limits / 20), rel=1e-6
    )


@pytest.mark.parametrize("seed", range(6))
def test_any_curve_agrees_with_quadrature(seed):
    random = np.random.default_rng(seed)
    risks, drinkers, mean = random.uniform(0.6, 4, 6), random.uniform(), random.lognormal(3, 1.2)
    tmrel, spread = random.uniform(0, 40), random.choice([1.171, 1.258])
    expected = gamma_paf(lambda dose: np.interp(dose, LEVELS, risks), drinkers, mean, spread, tmrel)
    assert paf(risks, drinkers, mean, tmrel, spread) == pytest.approx(expected, abs=1e-6)


def test_drinkers_past_the_last_level_have_its_risk():
    assert paf([1, 1, 1, 1, 1, 3], 0.5, 1e15, 0) == pytest.approx(1 - 1 / (0.5 + 0.5 * 3), abs=1e-6)
    assert paf([2] * 6, 0.9, 60, 5) == 0


@pytest.mark.parametrize(
    ("drinkers", "mean", "tmrel"), [(0, 30, 0), (0.5, 0, 0), (0.5, 30, 100), (0.5, 30, 150)]
)
def test_nobody_over_the_tmrel_gives_no_burden(drinkers, mean, tmrel):
    assert paf([1, 0.8, 1, 2, 3, 5], drinkers, mean, tmrel) == pytest.approx(0, abs=1e-12)


def test_each_draw_drinks_its_own_supply():
    litres = litres_drunk(np.array([292.0, 584, 292]), np.array([0.2]), np.array([10.0]), np.array([10.0]))
    drinkers = np.array([[10.0, 10, 0], [20, 20, 0]])
    # 365 litres a year are 789 g a day, against the 10 x 20 + 20 x 5 that are reported.
    factor = supply_factor(litres, drinkers, np.array([[20.0], [5.0]]), 789)
    assert factor == pytest.approx([789 / 300, 2 * 789 / 300, 0])


def test_ages_without_population_are_found():
    cells = [Group("Both", 15, 50, population=1), Group("Male", 60, 125, population=1)]
    gaps = {gap[:3] for gap in with_gaps(cells) if gap.population is None}
    assert gaps == {("Male", 0, 15), ("Male", 50, 60), ("Female", 0, 15), ("Female", 50, 125)}
