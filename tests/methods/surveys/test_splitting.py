"""Age-sex splitting, against cases worked by hand and simulated surveys whose truth is known."""

from dataclasses import fields, replace

import numpy as np
import pytest
from scipy import special

from benchmarks.surveys_simulation import BANDS, population, simulate, true_pattern
from burdenhouse.methods.surveys import Observations, SurveyError, split
from burdenhouse.methods.surveys.observations import BOTH, FEMALE, MALE
from burdenhouse.methods.surveys.scales import matching_shift

SCALES = ["log", "logit", "plain"]
TWO_BANDS = ([20, 25], [25, 30])


def rows_of(*rows):
    """From (survey, sex, start, end, value, variance), in one place and year."""
    survey, sex, start, end, value, variance = np.array(rows).T
    return Observations(start, end, sex, value, variance, survey, 0 * survey, 0 * survey + 2020)


def three_women_to_a_man(rows, sex, starts, ends):
    return (ends - starts) * np.choose(sex, [1, 3, 4])


def sex_gap(male, female):
    """Ten surveys that agree exactly."""
    values = {MALE: male, FEMALE: female}
    return [(survey, sex, 20, 25, value, 0) for survey in range(1, 11) for sex, value in values.items()]


@pytest.mark.parametrize(
    ("scale", "gap", "reported", "expected", "variances"),
    [
        # Men have twice the women's mean, and 2/4 x + 3/4 x = 50. The CV is held.
        ("log", (20, 10), 50, [80, 40], [4 * 1.6**2, 4 / 3 * 0.8**2]),
        # Men have 10 more, and (x + 10) / 4 + 3/4 x = 50.
        ("plain", (20, 10), 50, [57.5, 47.5], [4, 4 / 3]),
        # Men have four times the odds, as 0.5 has of 0.2, and 0.5 / 4 + 0.2 x 3/4 = 0.275.
        ("logit", (0.8, 0.5), 0.275, [0.5, 0.2], np.array([4 * 0.25, 4 / 3 * 0.16]) / (0.275 * 0.725)),
    ],
)
def test_both_sexes_split_by_hand(scale, gap, reported, expected, variances):
    rows = rows_of((0, BOTH, 20, 25, reported, 0.01), *sex_gap(*gap))
    pieces = split(rows, TWO_BANDS, 2, three_women_to_a_man, scale)
    assert (list(pieces.row[:3]), list(pieces.sex[:2]), list(pieces.band[:2])) == ([0, 0, 1], [0, 1], [0, 0])
    assert pieces.share[:2] == pytest.approx([0.25, 0.75])
    assert pieces.value[:2] == pytest.approx(expected, rel=1e-4)
    assert pieces.sampling_variance[:2] == pytest.approx(0.01 * np.array(variances), rel=1e-4)


def test_one_sex_in_a_model_for_both_is_carried_over_to_both():
    rows = rows_of((0, MALE, 20, 25, 80, 1), *sex_gap(20, 10))
    pieces = split(rows, TWO_BANDS, 1, three_women_to_a_man, "log")
    assert (pieces.sex[0], pieces.value[0], pieces.band_coverage[0]) == (MALE, 80, 0.25)
    assert pieces.band_value[0] == pytest.approx(80 / 4 + 40 * 3 / 4, rel=1e-4)


def test_a_model_for_both_sexes_needs_no_population_by_sex():
    def both_only(rows, sex, starts, ends):
        return np.where(sex == BOTH, ends - starts, np.nan)

    pieces = split(rows_of((0, BOTH, 20, 28, 5, 1)), TWO_BANDS, 1, both_only, "log")
    assert (list(pieces.sex), pieces.pattern.shape) == ([BOTH, BOTH], (2, 1))
    assert pieces.share == pytest.approx([5 / 8, 3 / 8])


def test_part_of_a_band_is_extended_along_the_pattern():
    line = [(survey, MALE, age, age + 1, age + 0.5, 0) for survey in (1, 2) for age in range(20, 30)]
    rows = rows_of((0, MALE, 23, 25, 124, 1), *line)
    pieces = split(rows, TWO_BANDS, 2, three_women_to_a_man, "plain")
    assert (pieces.value[0], pieces.variance[0], pieces.band_coverage[0]) == (124, 1, 0.4)
    assert pieces.band_value[0] == pytest.approx(122.5, abs=0.01)
    assert pieces.band_variance[0] > 1


def test_ages_outside_the_bands_take_their_share():
    pieces = split(rows_of((0, MALE, 10, 50, 5, 1)), TWO_BANDS, 2, three_women_to_a_man, "log")
    assert list(pieces.band) == [-1, 0, 1, -1]
    assert (list(pieces.age_start), list(pieces.age_end)) == ([10, 20, 25, 30], [20, 25, 30, 50])
    assert pieces.share == pytest.approx([0.25, 0.125, 0.125, 0.5])


def awkward_rows(rng, scale, count):
    start = rng.choice([0, 0.3, 15, 18, 22.5, 25, 80, 97], count)
    end = np.minimum(start + rng.choice([0.1, 2, 5, 30, 125], count), 125)
    value = {"logit": special.expit, "log": np.exp, "plain": np.array}[scale](rng.normal(0, 4, count))
    value = np.where(rng.random(count) < 0.3, rng.choice([0, 1, 1e-100, 1 - 1e-12], count), value)
    variance = rng.choice([[np.nan] * 2, [0, 0], [1e-4, np.nan], [0, 0.01]])[rng.integers(2, size=count)]
    sex, survey, place = rng.integers(3, size=(3, count))
    return Observations(start, end, sex, value, variance, survey, place, np.full(count, 2020))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("seed", range(6))
def test_any_rows_keep_their_totals_and_limits(scale, seed):
    rows = awkward_rows(np.random.default_rng(seed), scale, [2, 12, 60][seed % 3])
    pieces = split(rows, BANDS, 1 + seed % 2, population, scale)
    people = population(None, pieces.sex, pieces.age_start, pieces.age_end)
    everyone = population(None, rows.sex, rows.age_start, rows.age_end)
    assert np.bincount(pieces.row, people * pieces.value) / everyone == pytest.approx(rows.value, rel=1e-9)
    assert np.isfinite([pieces.band_value, pieces.pattern_variance, pieces.band_pattern_variance]).all()
    assert (np.isnan(pieces.variance) == np.isnan(rows.variance[pieces.row])).all()
    if scale != "plain":
        reported, both = rows.value[pieces.row], np.array([pieces.value, pieces.band_value])
        stays = (reported == 0) | ((reported == 1) & (scale == "logit"))
        assert (both[:, stays] == reported[stays]).all()
        assert both.min() >= 0 and (scale == "log" or both.max() <= 1)


def test_the_shift_is_found_for_a_pattern_too_steep_for_newton():
    target, share, pattern = np.array([0.3]), np.array([0.29, 0.71]), np.array([25.0, -25.0])
    shift = matching_shift("logit", target, np.zeros(2, int), share, pattern)
    assert shift == pytest.approx(25 + special.logit(0.01 / 0.71))


def test_one_band_and_sex_passes_through_even_with_no_population():
    rows, _ = simulate("logit", seed=0, wide=0)
    for people in (population, lambda rows, sex, starts, ends: 0 * starts):
        pieces = split(rows, BANDS, 2, people, "logit")
        assert (pieces.value == rows.value).all() and (pieces.band_value == rows.value).all()
        assert (pieces.variance == rows.variance).all() and (pieces.band_variance == rows.variance).all()


@pytest.mark.parametrize("scale", SCALES)
@pytest.mark.parametrize("variances_known", [True, False])
def test_a_simulated_pattern_is_recovered_though_wide_surveys_have_higher_levels(scale, variances_known):
    rows, _ = simulate(scale, seed=1, detailed=20)
    if not variances_known:
        rows = replace(rows, variance=np.full(len(rows), np.nan))
    pieces = split(rows, BANDS, 2, population, scale)
    truth = true_pattern(np.append(BANDS[0][:-1] + 2.5, 85)[:, None], np.array([0, 1]))
    assert pieces.pattern == pytest.approx(truth - truth.mean(), abs=0.08)


def test_wide_rows_alone_teach_the_pattern():
    rows, truth = simulate("logit", seed=2, wide=0, detail=np.array([15, 30, 50, 65, 125]))
    pieces = split(rows, BANDS, 2, population, "logit")
    actual = truth(pieces.row, pieces.sex, pieces.age_start, pieces.age_end)
    assert np.std(pieces.value - actual) < 0.7 * np.std(rows.value[pieces.row] - actual)


@pytest.mark.parametrize("scale", SCALES)
def test_intervals_cover_simulated_truth_where_surveys_differ_in_pattern(scale):
    in_sds = []
    for seed in range(4):
        rows, truth = simulate(scale, seed, detailed=20, size=0.5, slope_sd=0.3)
        pieces = split(rows, BANDS, 2, population, scale)
        miss = pieces.band_value - truth(pieces.row, pieces.sex, *(side[pieces.band] for side in BANDS))
        in_sds.extend((miss / np.sqrt(pieces.band_variance))[pieces.share < 1])
    assert np.mean(np.abs(in_sds) < 1.96) > 0.93
    # Dividing the sample among the pieces errs on the wide side, but not by a factor of two.
    assert np.std(in_sds) > 0.6


def test_one_detailed_survey_is_not_taken_to_speak_for_all():
    covered = []
    for seed in range(8):
        rows, truth = simulate("logit", seed, detailed=1, slope_sd=0.3)
        pieces = split(rows, BANDS, 2, population, "logit")
        miss = pieces.value - truth(pieces.row, pieces.sex, pieces.age_start, pieces.age_end)
        covered.extend((miss**2 < 1.96**2 * pieces.variance)[pieces.share < 1])
    assert np.mean(covered) > 0.9


def test_nothing_to_learn_from_gives_a_flat_pattern_and_wide_intervals():
    # Older places have higher values, which says nothing of ages within a place.
    place = np.arange(30)
    same = np.ones(30)
    rows = Observations(15 * same, 125 * same, 2 * same, 100.0 + place, 0 * same, place, place, 2020 * same)

    def ageing(rows, sex, starts, ends):
        return population(rows, sex, starts, ends) * np.exp(starts * rows / 1000)

    pieces = split(rows, BANDS, 2, ageing, "log")
    assert pieces.value == pytest.approx(rows.value[pieces.row], rel=1e-12)
    assert (np.sqrt(pieces.variance) / pieces.value > 0.08).all()
    assert split(rows, BANDS, 2, ageing, "log", 0.02).variance == pytest.approx(pieces.variance / 100)


@pytest.mark.parametrize("step", [0.2, -0.2])
def test_places_that_differ_in_both_age_and_gradient_do_not_bend_the_pattern_inside_a_wide_row(step):
    # Exposure is flat from 45 in young places. In old ones it takes one step at 65, and is flat after it.
    place, survey, start = (each.ravel() for each in np.meshgrid(range(6), range(9), [45, 65]))
    is_old, same = place >= 3, np.ones(place.size)
    value = 10 * np.exp(step * is_old * (start == 65))
    end = np.where(start == 45, 65, 125)
    rows = Observations(start, end, 2 * same, value, 0.25 * same, survey, place, 2000 + survey)

    def ageing(rows, sex, starts, ends):
        return population(rows, sex, starts, ends) * np.exp(np.where(is_old[rows], 0.03, -0.03) * starts)

    pieces = split(rows, BANDS, 1, ageing, "log")
    miss = np.log(pieces.value / value[pieces.row])
    assert np.abs(miss).max() < abs(step) / 2


def test_the_pattern_is_flat_and_less_certain_past_the_data():
    rows, _ = simulate("log", seed=3, detail=np.arange(25, 70, 5))
    pieces = split(rows, BANDS, 2, population, "log")
    young, old = BANDS[1] <= 25, BANDS[0] >= 65
    assert np.ptp(pieces.pattern[young], axis=0).max() < 1e-9 > np.ptp(pieces.pattern[old], axis=0).max()
    assert (np.diff(pieces.pattern_sd[old], axis=0) > 0).all()


def test_zeros_at_young_ages_pull_the_pattern_down():
    by_age = [
        (survey, MALE, age, age + 5, 0.3 * (age == 25), 0) for survey in range(1, 9) for age in (20, 25)
    ]
    pieces = split(rows_of((0, MALE, 20, 30, 0.1, 0), *by_age), TWO_BANDS, 2, three_women_to_a_man, "logit")
    assert pieces.value[0] < 0.02 and pieces.value[1] > 0.18


def test_results_do_not_depend_on_the_order_of_rows():
    rows, _ = simulate("logit", seed=4)
    order = np.random.default_rng(0).permutation(len(rows))

    def run(rows):
        def by_place(asked, sex, starts, ends):
            return population(asked, sex, starts, ends) * np.exp(starts * rows.place[asked] / 100)

        return split(rows, BANDS, 2, by_place, "logit")

    first, second = run(rows), run(rows.take(order))
    back = np.argsort(order[second.row], kind="stable")
    assert (first.row == order[second.row][back]).all()
    of_the_pattern = {"pattern", "pattern_sd", "scatter", "shared_error"}
    for name in {field.name for field in fields(first)} - {"row"}:
        found = getattr(second, name) if name in of_the_pattern else getattr(second, name)[back]
        assert np.array_equal(getattr(first, name), found), name


@pytest.mark.parametrize("scale", ["log", "plain"])
def test_results_follow_the_unit(scale):
    rows, _ = simulate(scale, seed=5)
    pieces = split(rows, BANDS, 2, population, scale)
    scaled = replace(rows, value=rows.value * 1e3, variance=rows.variance * 1e6)
    assert split(scaled, BANDS, 2, population, scale).value / 1e3 == pytest.approx(pieces.value, abs=1e-4)


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ((0, MALE, 25, 25, 0.5, 0), "later end"),
        ((0, 3, 20, 30, 0.5, 0), "sex is unknown"),
        ((0, MALE, 20, 30, np.nan, 0), "not a finite number"),
        ((0, MALE, 20, 30, 45, 0), "Divide percentages"),
        ((0, MALE, 20, 30, 0.5, -1), "variance is negative"),
        ((0, MALE, 28, 40, 0.5, 0), "holds nobody"),
        ((0, MALE, 20, 70, 0.5, 0), "population is missing"),
    ],
)
def test_a_bad_row_is_named(bad, words):
    def patchy(rows, sex, starts, ends):
        return np.select([starts < 28, starts < 60], [1, 0], np.nan)

    with pytest.raises(SurveyError, match=words) as caught:
        split(rows_of((1, MALE, 20, 25, 0.5, 0), bad), TWO_BANDS, 2, patchy, "logit")
    assert caught.value.rows == (1,)


def test_bands_with_a_gap_are_refused():
    with pytest.raises(SurveyError, match="without gaps"):
        split(rows_of((0, MALE, 20, 25, 1, 0)), ([20, 30], [25, 35]), 2, population, "log")
