"""Life tables, lags and the cohort-component step, as arrays."""

import numpy as np
import pytest
from scipy.optimize import brentq

from burdenhouse.methods.life_tables import life_table
from burdenhouse.methods.projection import Cohorts, lagged, project_population

# Austrian males in 1992: Preston, Heuveline and Guillot, Demography (2001), page 49, from UN data,
# as the R package demCore reprints it. Each row is x, people, deaths, lx and Lx.
AUSTRIA = np.array(
    [
        (0, 47925, 419, 100000, 99192),
        (1, 189127, 70, 99133, 396183),
        (5, 234793, 36, 98986, 494741),
        (10, 238790, 46, 98910, 494375),
        (15, 254996, 249, 98815, 492980),
        (20, 326831, 420, 98334, 490106),
        (25, 355086, 403, 97704, 487127),
        (30, 324222, 441, 97151, 484175),
        (35, 269963, 508, 96492, 480384),
        (40, 261971, 769, 95588, 474686),
        (45, 238011, 1154, 94195, 465777),
        (50, 261612, 1866, 91937, 452188),
        (55, 181385, 2043, 88711, 432096),
        (60, 187962, 3496, 83845, 401480),
        (65, 153832, 4366, 76377, 357713),
        (70, 105169, 4337, 66225, 301224),
        (75, 73694, 5279, 53803, 228404),
        (80, 57512, 6460, 37441, 145182),
        (85, 32248, 6146, 21134, 110889),
    ]
)


def test_a_published_life_table_is_met():
    """The book's separation factors are not a constant hazard's, so the two are only near."""
    ages, people, deaths, survivors, years_lived = AUSTRIA.T
    table = life_table(deaths / people, np.diff(ages, append=125))
    np.testing.assert_allclose(table.life_expectancy, years_lived[::-1].cumsum()[::-1] / survivors, atol=0.1)
    np.testing.assert_allclose(1e5 * table.survivors, survivors, rtol=0.02)


def test_a_band_without_deaths_is_lived_in_full_but_an_open_one_has_no_expectancy():
    table = life_table(np.array([[0.0, 0.1], [0.25, 0.0]]), np.array([5.0, 120.0]))
    assert table.life_expectancy[:, 0].tolist() == [9, 4]
    assert np.isnan(table.life_expectancy[:, 1]).all()


@pytest.mark.parametrize(
    ("years", "felt"),
    [
        (0, [1, 1, 1, 0, 0]),
        (1, [1, 1, 1, 0, 0]),
        (2.5, [0.4, 0.8, 1, 0.6, 0.2]),
        (5, [0.2, 0.4, 0.6, 0.6, 0.6]),
    ],
)
def test_a_change_and_its_end_are_both_felt_in_equal_steps(years, felt):
    assert lagged(np.array([1.0, 1, 1, 0, 0]), years) == pytest.approx(felt)


def test_everyone_who_leaves_is_counted_as_one_death():
    random, starts = np.random.default_rng(1), np.array([0, 1, 5, 15, 25])
    rates = random.uniform(0, 0.6, (20, 2, 5, 3))
    cohorts = Cohorts.from_bands(random.uniform(10, 99, (2, 5)), rates[0, ..., 0], starts)
    migrants = random.uniform(0, 2, (20, 2, 26))
    people = project_population(cohorts, rates, None, migrants)
    living, deaths = people.sum(axis=(1, 2)), (people * rates).sum(axis=(1, 2))
    arrivals = cohorts.births.sum() + migrants[1:].sum(axis=(1, 2))[:, None]
    np.testing.assert_allclose(np.diff(living, axis=0), arrivals - (deaths[1:] + deaths[:-1]) / 2)


def test_growth_settles_at_the_root_of_lotkas_equation():
    hazard, births_per_woman, years = 0.01, 0.1, 400
    rates = np.full((years, 2, 3, 1), hazard)
    cohorts = Cohorts.from_bands(np.full((2, 3), 100.0), rates[0, ..., 0], np.array([0, 15, 50]))
    fertility = np.zeros((years, 2, 51))
    fertility[:, 1, 15:50] = births_per_woman
    living = project_population(cohorts, rates, fertility, np.zeros_like(fertility)).sum(axis=(1, 2, 3))

    def daughters(growth):
        force = growth + hazard
        return births_per_woman / 2 * (np.exp(-15 * force) - np.exp(-50 * force)) / force

    expected = brentq(lambda growth: daughters(growth) - 1, 0, 0.1)
    assert np.log(living[-1] / living[-2]) == pytest.approx(expected, rel=1e-3)
