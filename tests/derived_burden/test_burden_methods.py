"""Years lost against quadrature and sums by hand, and correlated scores against their targets."""

import numpy as np
import pytest
from scipy.integrate import quad

from burdenhouse.methods.age_correlation import correlated_scores
from burdenhouse.methods.draws import Z_95, Sampler
from burdenhouse.methods.life_lost import years_per_death


def survival(age):
    """The integral, by hand, of the model death rate that docs/burden.md gives."""
    return np.exp(-0.03 * min(age, 1) - 0.001 * age - 0.08 / 0.09 * np.exp(-7.2) * np.expm1(0.09 * age))


def mean_age_at_death(start, end):
    lived = quad(survival, start, end, points=[max(start, 1)])[0]
    return start + (lived - (end - start) * survival(end)) / (survival(start) - survival(end))


@pytest.mark.parametrize(("start", "end"), [(0, 5), (0, 15), (15, 50), (50, 60), (70, 125), (95, 125)])
def test_a_wide_bands_deaths_fall_as_the_model_populations(start, end):
    ages = np.array([0.0, 125])
    assert years_per_death(ages, 130 - ages, start, end) == pytest.approx(
        130 - mean_age_at_death(start, end), abs=0.001
    )


@pytest.mark.parametrize(
    ("start", "end", "years"),
    [(0, 1, 62), (0, 0.02, 60.04), (1, 5, 62), (5, 10, 57), (20, 21, 27 * (27 / 54) ** (5.5 / 5))],
)
def test_a_narrow_band_loses_the_expectancy_at_its_middle(start, end, years):
    ages, expectancy = np.array([[0.0, 1, 5, 10, 15], [60, 64, 60, 54, 27]])
    assert years_per_death(ages, expectancy, start, end) == pytest.approx(years)


def scores_for(widths, sexes, totals, seed=1):
    sampler, bands = Sampler(2000, seed), np.arange(len(widths)) % 12
    shared = sampler.normal_scores(["shared"])[0]
    noise = sampler.normal_scores(map(str, range(24))).reshape(2, 12, -1)
    return shared, correlated_scores(widths, sexes, bands, totals, shared, noise)


SEXES = np.repeat(["Male", "Female"], 12)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    "shares", [{"Male": 0.5, "Female": 0.8, "Both": 0.55}, {"Both": 0.6}, {"Both": 0.27}, {"Female": 0.5}]
)
def test_totals_take_their_widths_and_cells_keep_their_scores(seed, shares):
    widths = np.random.default_rng(seed).uniform(1, 3, 24)
    members = {sex: (sex == SEXES) | (sex == "Both") for sex in shares}
    totals = {sex: share * widths[members[sex]].sum() for sex, share in shares.items()}
    shared, scores = scores_for(widths, SEXES, totals, seed)
    np.testing.assert_array_equal(np.sort(scores), np.tile(np.sort(shared), (24, 1)))
    for sex, total in totals.items():
        lower, upper = np.quantile((widths * members[sex]) @ scores / (2 * Z_95), [0.025, 0.975])
        assert upper - lower == pytest.approx(total, rel=0.06)
    assert np.corrcoef(widths @ scores, shared)[0, 1] > 0.999


@pytest.mark.parametrize("width", [0.0, 1.0])
def test_a_total_as_wide_as_its_cells_leaves_them_one_quantile(width):
    shared, scores = scores_for(np.full(24, width), SEXES, {"Both": 30})
    np.testing.assert_array_equal(scores, np.tile(shared, (24, 1)))
