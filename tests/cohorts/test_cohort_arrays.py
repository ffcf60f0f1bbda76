"""The cohort formulas."""

import numpy as np
import pytest

from burdenhouse.methods.cohorts import (
    Lives,
    cumulative_paf,
    onsets,
    paf_from_absolute_risk,
    possible_incidence,
)
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.lives import is_one_cohort


def column(*values):
    return np.array(values, dtype=float)[:, None]


def test_two_years_by_hand():
    found = cumulative_paf(Lives.of([1], 2000), column(0.5, 0.25), column(0.2, 0.4))
    assert found.item() == pytest.approx((1 - 0.9 * 0.9) / (1 - 0.8 * 0.6))


def test_an_unknown_year_spoils_only_its_cohort():
    found = cumulative_paf(Lives.of([0, 1], 2000), column(0.5, np.nan, 0.5), column(0.1, 0.1, 0.1))
    assert found[0, 0] == pytest.approx(0.5)
    assert np.isnan(found[1, 0])


def test_rare_infections_and_draws_of_zero_keep_their_ratio_in_single_precision():
    incidence = possible_incidence(np.tile(np.float32([0, 1e-9, 1e-7]), (30, 1)))
    found = cumulative_paf(Lives.of([29], 2000), np.full_like(incidence, 0.2), incidence)
    assert found == pytest.approx(0.2, rel=1e-4)


def test_an_absolute_risk_gives_levins_paf():
    random = np.random.default_rng(1)
    exposed, among_others = random.uniform(0, 0.5, (2, 50, 1)) * [[[1]], [[0.01]]]
    ratio = random.uniform(0.5, 50, (50, 1))
    incidence = among_others * (1 + exposed * (ratio - 1))
    found = paf_from_absolute_risk(exposed, ratio * among_others, incidence)
    assert found == pytest.approx(1 - 1 / (1 + exposed * (ratio - 1)))


def test_onsets_are_recovered_from_the_prevalence_that_they_make():
    true, persistence = np.random.default_rng(2).uniform(0, 0.05, 15), 0.6 ** np.arange(15)
    prevalence = np.convolve(true, persistence)[:15]
    assert onsets(prevalence[:, None, None], persistence[:, None]).ravel() == pytest.approx(true)


def test_onsets_are_never_negative_nor_more_than_everyone():
    found = onsets(column(0.6, 0.1, 0.9)[..., None], column(1, 0.5, 0))
    assert found.ravel() == pytest.approx([0.6, 0, 0.4])


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [(15, 25, True), (10, 20, False), (15, 50, False), (70, 125, True), (0, 125, False), (25, 125, False)],
)
def test_only_a_narrow_band_is_one_cohort(start, end, expected):
    assert is_one_cohort(Group("Male", start, end)) is expected
