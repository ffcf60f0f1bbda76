"""Tobacco's formulas, against simulated people, statsmodels and sums by hand."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.tobacco import histories, risk, shares, sources
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.tobacco.adults import Adults
from distributions import lognormal

LOGNORMAL = Ensemble({"lognormal": 1})
PEOPLE = 40_000


def simulated_ages(mean, sd, below):
    ages = lognormal(mean, sd).ppf(np.linspace(0.001, 0.999, PEOPLE))
    return ages[ages < below]


@pytest.mark.parametrize("age", [22.5, 57.5, 85])
def test_pack_years_are_those_of_simulated_smokers(age):
    starts, years = simulated_ages(18, 5, age), np.arange(np.ceil(age))
    amount = np.interp(years, (10, 40, 90), (4, 18, 9))
    habit = np.random.default_rng(1).permutation(
        lognormal(1, 0.6).ppf((np.arange(len(starts)) + 0.5) / len(starts))
    )
    time_smoked = np.clip(np.minimum(years + 1, age) - np.maximum(years, starts[:, None]), 0, 1)
    packs, dose = habit * (time_smoked @ amount) / 20, np.array([0, 5, 20, 100])

    mean, sd = histories.pack_years(
        age, LOGNORMAL, np.array([18.0]), np.array([5.0]), amount[:, None], 0.6 * amount[:, None]
    )
    assert mean[0] == pytest.approx(packs.mean(), rel=0.01)
    assert sd[0] == pytest.approx(packs.std(), rel=0.02)
    matched = lognormal(mean[0], sd[0]).ppf(np.linspace(0.001, 0.999, PEOPLE))
    excess = [np.interp(each, dose, [0, 3, 8, 24]).mean() for each in (matched, packs)]
    assert excess[0] == pytest.approx(excess[1], rel=0.015)


@pytest.mark.parametrize(("age", "mean", "sd"), [(32.5, 28, 4), (67.5, 45, 12), (32.5, 45, 12)])
def test_years_since_quitting_are_those_of_people_who_have_quit(age, mean, sd):
    years = age - simulated_ages(mean, sd, age)
    found_mean, found_sd = histories.years_since(age, LOGNORMAL, np.array([mean]), np.array([sd]))
    assert found_mean[0] == pytest.approx(years.mean(), rel=0.002)
    assert found_sd[0] == pytest.approx(years.std(), rel=0.015)


@pytest.mark.parametrize("sd", [None, np.array([2.0])])
def test_no_time_has_passed_since_an_event_that_nobody_is_old_enough_for(sd):
    assert np.ravel(histories.years_since(22.5, LOGNORMAL, np.array([50.0]), sd)).tolist() == [0, 0]


def test_a_curve_is_scaled_by_its_peak_and_never_crosses_one():
    risks = np.array([[3.0], [5.0], [2.0], [0.9]])
    assert risk.excess_kept(risks).ravel().tolist() == [0.5, 1, 0.25, 0]


def test_a_draw_on_the_wrong_side_of_one_takes_the_median_shape():
    risks = np.array([[0.95, 1.2, 1.4], [0.97, 1.1, 1.1]])
    assert risk.excess_kept(risks)[1] == pytest.approx([0.5, 0.5, 0.25])


def test_a_former_smokers_curve_of_ones_keeps_nothing():
    assert not risk.excess_kept(np.ones((2, 3))).any()


def test_drawn_shares_never_describe_more_than_everyone():
    assert risk.smoking_paf(np.array([0.7]), np.array([0.4]), np.array([4.0]), 1.0) == pytest.approx(0.75)


def test_a_draw_with_no_smokeless_users_takes_the_other_draws_share():
    assert shares.chewing_share(np.array([0.3, 0]), np.array([0.1, 0])) == pytest.approx([0.75, 0.75])
    assert shares.chewing_share(np.zeros(2), np.zeros(2)) is None


@pytest.mark.filterwarnings("ignore")
def test_predicted_ratios_agree_with_statsmodels():
    random = np.random.default_rng(2)
    paths = [("world", f"s{place // 12}", f"r{place // 4}", f"p{place:02}") for place in range(60)]
    effects = {name: random.normal(0, 0.25) for name in sorted({name for path in paths for name in path})}
    ratios = np.array([[sum(map(effects.get, path))] for path in paths]) + random.normal(0, 0.2, (60, 6))
    ratios[random.random(ratios.shape) < 0.4] = np.nan
    rows = pd.DataFrame(
        [(*path[1:], value) for path, row in zip(paths, ratios, strict=True) for value in row],
        columns=["super_region", "region", "place", "ratio"],
    ).dropna()
    nested = {"region": "0 + region", "place": "0 + place"}
    peer = sm.MixedLM.from_formula(
        "ratio ~ 1", rows, groups="super_region", re_formula="1", vc_formula=nested
    ).fit()

    found = sources.predicted_log_ratios(sources.Tree.of(paths), ratios)
    assert found[rows.place.str[1:].astype(int)] == pytest.approx(peer.fittedvalues.to_numpy(), abs=0.002)


def test_sources_that_never_meet_are_linked_through_a_third():
    nan = np.nan
    supply = np.array([[[100, 100, nan, nan]], [[nan, 200, 220, nan]], [[nan, nan, 110, 120]]])
    filled = sources.impute(sources.Tree.of([("world", "place")]), supply)
    assert filled[:, 0] == pytest.approx(np.array([[1], [2], [1]]) * [100, 100, 110, 120])


def test_adults_are_counted_once_from_the_nearest_whole_year():
    rows = [
        (2000, "Both", 15, 125, 100, 1),
        *(
            (2010, sex, *band, 10, 2)
            for sex in ("Male", "Female")
            for band in ((15, 50), (50, 125), (15, 125))
        ),
        (2004, "Male", 15, 125, 999, 3),
    ]
    found = {
        band: (at.tolist(), people.sum())
        for band, at, people in Adults(rows, set()).in_years(np.array([2004, 2009]))
    }
    by_sex = {Group(sex, *band): ([1], 10) for sex in ("Male", "Female") for band in ((15, 50), (50, 125))}
    assert found == {Group("Both", 15, 125): ([0], 100), **by_sex}
