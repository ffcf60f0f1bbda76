"""The SD regression, against statsmodels and cases worked by hand. All data are simulated."""

import numpy as np
import pytest
from statsmodels.regression.linear_model import OLS

from burdenhouse.methods.surveys import SurveyError, fit_sd_regression


def simulated(rows, seed=0):
    rng = np.random.default_rng(seed)
    sex, age = rng.integers(2, size=rows), rng.integers(12, size=rows)
    mean = np.exp(rng.normal(1 + age / 30, 0.25))
    sd = np.exp(-1 + 0.6 * np.log(mean) + 0.08 * sex + 0.2 * np.sin(age / 3) + rng.normal(0, 0.1, rows))
    return mean, sd, sex, age


def test_ample_data_give_ordinary_least_squares():
    mean, sd, sex, age = simulated(4000)
    design = np.column_stack([np.ones(4000), np.log(mean), sex, age[:, None] == np.arange(1, 12)])
    peer, ours = OLS(np.log(sd), design).fit(), fit_sd_regression(mean, sd, sex, age)
    coefficients = [ours.intercept, ours.slope, ours.female_effect, *ours.age_effects[1:]]
    assert coefficients == pytest.approx(peer.params, abs=5e-4)
    assert (ours.slope_se, ours.residual_sd) == pytest.approx((peer.bse[1], peer.scale**0.5), rel=0.01)
    assert ours.predict(mean, sex, age) == pytest.approx(np.exp(peer.fittedvalues), rel=5e-4)


def test_one_row_gives_its_cv_to_everyone():
    predicted = fit_sd_regression([120], [15], [1], [4]).predict([[80], [160]], [0, 1, 2], [0, 4, 9])
    assert predicted == pytest.approx(np.array([[10] * 3, [20] * 3]))


def test_means_that_barely_vary_do_not_set_the_slope():
    # Least squares would give a slope of about 80.
    fit = fit_sd_regression([120, 120.1, 120.2], [14, 15, 16], [0] * 3, [0] * 3)
    assert fit.predict(144, 0, 0) == pytest.approx(18, rel=0.01)


def test_a_band_without_data_takes_the_nearest_and_both_sexes_lie_between():
    mean, sd, sex, age = simulated(600)
    fit = fit_sd_regression(*(column[np.isin(age, [2, 6, 9])] for column in (mean, sd, sex, age)))
    young, middle, old = fit.predict(3, 0, [2, 6, 9])
    assert len({young, middle, old}) == 3
    assert fit.predict(3, 0, np.arange(12)) == pytest.approx([young] * 5 + [middle] * 3 + [old] * 4)
    male, female, both = fit.predict(3, [0, 1, 2], 2)
    assert both == pytest.approx(np.sqrt(male * female))


def test_a_tiny_sample_counts_for_little():
    columns = [100] * 11, [10] * 10 + [30], [0] * 11, [0] * 11
    assert fit_sd_regression(*columns).predict(100, 0, 0) == pytest.approx(10 * 3 ** (1 / 11))
    assert fit_sd_regression(*columns, [1000] * 10 + [2]).predict(100, 0, 0) == pytest.approx(10, rel=0.005)


def test_results_do_not_depend_on_the_order_of_rows():
    columns = simulated(50)
    first, second = fit_sd_regression(*columns), fit_sd_regression(*(each[::-1] for each in columns))
    assert (first.predict(3, 1, np.arange(12)) == second.predict(3, 1, np.arange(12))).all()


@pytest.mark.parametrize(
    ("column", "bad", "words"),
    [(0, 0, "mean"), (1, np.nan, "SD"), (2, 3, "sex"), (3, -1, "band"), (4, 1, "fewer")],
)
def test_a_bad_row_is_named(column, bad, words):
    columns = np.array([*simulated(5), np.full(5, 100)])
    columns[column, 3] = bad
    with pytest.raises(SurveyError, match=words) as caught:
        fit_sd_regression(*columns)
    assert caught.value.rows == (3,)


def test_a_bad_draw_is_named_by_its_row():
    with pytest.raises(SurveyError) as caught:
        fit_sd_regression([1], [1], [0], [0]).predict([[1, 1, 1], [1, 1, -1]], 0, 0)
    assert caught.value.rows == (1,)
