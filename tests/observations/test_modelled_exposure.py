"""From observations to burden, through one build. Expected values are worked by hand, or come from peers."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.special import expit, logit

from burdenhouse.warehouse.layout import Layout
from distributions import lognormal
from observations import faults, observed_study
from observations.observed_study import AGES, BMI, FORMATS, GLUCOSE, HEART, LDL, OECD, PEER, PRESSURE, income
from observations.simulated_people import people
from replay import process_pools
from support import Built, assert_parts_are_as_declared, assert_same_mart, caught_in_marts, needs_real_data

# Written by tabulate.R, with survey 4.1.1 on R 4.2.2.
R_SURVEY = pd.read_csv(Path(__file__).with_name("r_survey.csv"))


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with process_pools():
        return Built(observed_study.write(tmp_path_factory.mktemp("observed")))


def observations(built, risk):
    return built.query(f"from marts.exposure_observations where risk = '{risk}'")


def series(built, risk, where="true"):
    return built.query(f"from marts.exposure_series where risk = '{risk}' and {where}")


def crosswalks(built, risk):
    return built.query(f"from marts.crosswalks where risk = '{risk}'").set_index("definition")


def draws(built, risk, where="true"):
    rows = built.query(f"from marts.exposure_draws where risk = '{risk}' and {where} order by sex, age")
    return np.stack(rows.draws).astype(float)


def lognormal_tail(mean, sd, level):
    """The share above a level, in a lognormal that is cut to its central 99.8%."""
    return (lognormal(mean, sd).sf(level) - 0.001) / 0.998


@pytest.mark.parametrize("risk", FORMATS.values())
def test_tabulated_means_agree_with_rs_survey_package_from_every_kind_of_file(built, risk):
    ours = observations(built, risk).merge(R_SURVEY.query("variable == 'READING'"), on=["sex", "age"])
    assert len(ours) == 8
    np.testing.assert_allclose(
        ours[["reported", "reported_se", "reported_sd"]], ours[["val", "se", "sd"]], rtol=1e-9
    )


def test_tabulated_shares_agree_with_rs_survey_package(built):
    ours = built.query(
        "from staging.stg_survey_tabulations where category = 'Current' order by sex desc, age_start"
    )
    theirs = R_SURVEY.query("variable == 'current'")
    np.testing.assert_allclose(ours[["val", "se"]], theirs[["val", "se"]], rtol=1e-9)


def test_people_who_gave_no_answer_are_counted_as_set_aside(built):
    table = people()
    unanswered = len(FORMATS) * table.READING.isna().sum() + (table.SMOKES == 9).sum()
    assert built.fates("survey_microdata") == {
        "no answer": unanswered,
        "used": 5 * len(table) + 60 - unanswered,
    }


def test_ages_in_months_give_finer_bands_and_a_signed_measurement_is_tabulated(built):
    rows = observations(built, "Toddlers").drop_duplicates("observation_id")
    assert rows.reported_age.tolist() == ["0-5 months", "6-11 months", "1", "2-4"]
    scores = np.linspace(-3, 1, 60)
    assert rows.reported.tolist() == pytest.approx([part.mean() for part in np.split(scores, [6, 12, 24])])


def test_a_means_crosswalk_leaves_its_tails_to_their_own(built):
    assert observations(built, "Tailed").adjusted.tolist() == pytest.approx([130, expit(-1)])


def test_variances_come_from_what_each_row_has(built):
    rows = pd.concat(observations(built, risk) for risk in ("Variances", "Means", "No sizes"))
    rows = rows.set_index(["risk", "source"])
    wilson = stats.binomtest(1, 100).proportion_ci(method="wilson")
    expected = {
        ("Variances", "se"): (0.02, "reported"),
        ("Variances", "interval"): (0.1 / 1.959964, "reported"),
        ("Variances", "size"): (0.01, "sample size"),
        ("Variances", "rare"): ((wilson.high - wilson.low) / 2 / 1.959964, "Wilson interval"),
        # The 5th percentile of 100 and 2,100 is 200.
        ("Variances", "nothing"): (np.sqrt(0.24 / 200), "imputed sample size"),
        ("Means", "sd"): (1, "sample size"),
        # In the other rows the SD is a fifth of the mean.
        ("Means", "size"): (30 / 5, "sample size"),
        # The 95th percentile of Peru's own variances, 1 and 9.
        ("No sizes", "c"): (np.sqrt(8.6), "other observations"),
    }
    for key, (se, origin) in expected.items():
        assert (rows.reported_se[key], rows.variance_from[key]) == (pytest.approx(se, rel=1e-6), origin)


def test_an_outlier_is_shown_beside_the_estimate_that_it_did_not_move(built):
    (row,) = observations(built, "Variances").query("is_outlier").itertuples()
    assert (row.reported, row.left_out, row.row_number) == (0.9, "marked an outlier", 7)
    assert np.isnan(row.model_input)
    assert row.estimate < 0.5


def test_a_pair_within_a_study_comes_before_a_pair_between_studies(built):
    fit = crosswalks(built, "Within").loc["self-report"]
    assert fit.beta == pytest.approx(np.log(0.8))
    assert fit.beta_se == pytest.approx(np.hypot(1 / 100, 2 / 80), rel=1e-4)
    chile = observations(built, "Within").query("iso3 == 'CHL'").iloc[0]
    assert chile.adjusted == pytest.approx(50)
    assert chile.adjusted_se == pytest.approx(50 * np.hypot(4 / 40, fit.beta_se), rel=1e-4)


def test_studies_are_matched_up_to_five_years_apart_and_shares_are_adjusted_in_logits(built):
    pairs = built.query("select year, other_year, origin from marts.crosswalk_pairs where risk = 'Between'")
    assert pairs.values.tolist() == [[2015, 2010, "between studies"]]
    assert observations(built, "Between").adjusted.tolist() == pytest.approx([0.5, 0.5, 1 / 17])


def test_the_parts_of_a_composite_definition_add_up_with_a_supplied_one(built):
    fits = crosswalks(built, "Composite")
    assert fits.beta["urban"] == pytest.approx(np.log(3))
    whole = fits.loc["old scales + recall + urban"]
    assert whole.beta == pytest.approx(np.log(6) + 0.5)
    # Two fitted comparisons, each of two values known to 1%, and the supplied one.
    assert (whole.beta_se, whole.gamma) == pytest.approx((np.sqrt(4e-4 + 0.09), 0.16), rel=1e-4)
    row = observations(built, "Composite").query("iso3 == 'COL'").iloc[0]
    assert row.adjusted_se / row.adjusted == pytest.approx(np.sqrt(1e-4 + 4e-4 + 0.09 + 0.16), rel=1e-4)


@needs_real_data
def test_the_crosswalk_agrees_with_ihmes_package(built):
    peer, ours = json.loads((PEER / "crosswalk_network_fit.json").read_text()), crosswalks(built, "Peer")
    assert len(ours) == 5
    for name, fit in ours.iterrows():
        expected = (peer["beta"][name], peer["beta_sd"][name], peer["gamma"])
        assert (fit.beta, fit.beta_se, fit.gamma) == pytest.approx(expected, abs=2e-4)


def test_zeros_are_pooled_for_a_crosswalk_and_zeros_and_ones_are_modelled_soundly(built):
    (pair,) = built.query("from marts.crosswalk_pairs where risk = 'Zeros'").itertuples()
    assert (pair.age, pair.difference) == ("25-34", pytest.approx(logit(0.05) - logit(0.1)))
    adjusted = observations(built, "Zeros").query("definition == 'strict'").adjusted
    assert adjusted.tolist() == pytest.approx([0, expit(logit(0.1) - pair.difference)])
    found = series(built, "Zeros", "year = 2010").set_index(["iso3", "age"])
    assert found.val["PER", "25-29"] < 0.05 < 0.9 < found.val["CHL", "25-29"]
    assert ((found.lower >= 0) & (found.lower < found.upper) & (found.upper <= 1)).all()


def test_one_observation_holds_with_doubt_that_grows_with_time(built):
    found = series(built, "Alone").set_index("year")
    assert found.stage_three.tolist() == pytest.approx([0.25] * 5, abs=0.002)
    assert (
        2 * 1.96 * np.sqrt(0.25 * 0.75 / 1000)
        < (found.upper - found.lower)[2015]
        < (found.upper - found.lower)[2019]
    )
    assert (
        built.query("select held_out_count from marts.exposure_models where risk = 'Alone'").iloc[0, 0] == 0
    )


def test_a_wide_observation_is_split_by_the_pattern_and_keeps_its_total(built):
    rows = observations(built, "Wide")
    pieces = rows.query("year == 2019").set_index(["sex", "age"]).split
    assert np.average(pieces, weights=[AGES[age] for _, age in pieces.index]) == pytest.approx(0.15, rel=1e-9)
    assert 1.7 < pieces["Male"].mean() / pieces["Female"].mean() < 2.5
    assert pieces["Male"].is_monotonic_decreasing
    # The nearest year's population, which has as many people at each age.
    assert rows.query("year == 2015").split_share.dropna().tolist() == pytest.approx([0.5] * 8)
    assert rows.query("year == 2015 and reported_sex == 'Both'").left_out.tolist() == ["finer rows are used"]
    fates = built.fates("exposure_observations")
    assert (fates["duplicate"], fates["finer rows are used"], fates["marked an outlier"]) == (1, 1, 1)


def test_covariates_predict_a_place_without_data_which_says_so(built):
    found = series(built, "Income", "iso3 = 'COL'")
    np.testing.assert_allclose(
        found.val, [3 * np.sqrt(income("Colombia", year)) for year in found.year], rtol=0.05
    )
    assert not found.place_has_data.any()
    assert series(built, "Income", "iso3 = 'PER'").place_has_data.all()
    assert "log(income): 1 place(s) lack years, such as Chile" in built.warned()["covariates_have_no_holes"]
    assert set(observations(built, "Income").variance_from) == {"none"}


def test_shares_are_squeezed_to_their_total_and_provinces_raked_to_their_country(built):
    found = series(built, "Fuel", "year = 2019").set_index(["location", "category"])
    val = found.val.unstack()
    np.testing.assert_allclose(val.wood + val.coal, val["Any solid"], rtol=1e-5)
    np.testing.assert_allclose(0.7 * val.loc["Coast"] + 0.3 * val.loc["Hills"], val.loc["Peru"], rtol=1e-4)
    assert val.wood["Peru"] / val.coal["Peru"] == pytest.approx(2, rel=0.05)
    assert found.reconciled["Coast"].tolist() == ["raked"] * 3
    assert set(built.query("select category from marts.exposure where risk = 'Fuel'").category) == {
        "wood",
        "coal",
    }


def test_a_country_is_the_mean_of_its_provinces_where_only_they_have_data(built):
    found = series(built, "Provinces", "year = 2019").set_index("location")
    assert found.val["Peru"] == pytest.approx(0.7 * found.val["Coast"] + 0.3 * found.val["Hills"], rel=1e-5)
    assert found.val["Peru"] == pytest.approx(13, rel=0.03)
    assert found.reconciled["Peru"] == "aggregated"


def test_categories_that_describe_everyone_sum_to_one_in_every_draw(built):
    total = sum(draws(built, "Smoking", f"category = '{name}'") for name in ("Current", "Former", "Never"))
    np.testing.assert_allclose(total, 1, rtol=1e-5)


def test_the_sd_follows_the_mean_and_blood_pressures_is_corrected_to_usual_levels(built):
    found = series(built, LDL, "year = 2019")
    np.testing.assert_allclose(found.sd / found.val, 0.2, rtol=1e-3)
    corrected, plain = (
        series(built, risk, "year = 2017 and sex = 'Male'") for risk in (PRESSURE, "In Stata")
    )
    # Table 7 of the appendix's chapter on blood pressure.
    np.testing.assert_allclose(corrected.sd / plain.sd, [0.665, 0.713, 0.737, 0.733], rtol=2e-3)
    np.testing.assert_allclose(plain.sd, people().READING.std(), rtol=0.15)


def test_an_sd_is_fitted_to_a_tail_and_a_mean_too_to_two_tails(built):
    bmi, glucose = (
        series(built, risk, "year = 2019 and category is null").iloc[0] for risk in (BMI, GLUCOSE)
    )
    assert lognormal_tail(bmi.val, bmi.sd, 30) == pytest.approx(0.2, abs=0.003)
    assert lognormal_tail(glucose.val, glucose.sd, np.array([5, 7])) == pytest.approx([0.6, 0.1], abs=0.003)


def test_fitted_ensemble_weights_are_used_for_the_spread(built):
    weights = built.query(f"from marts.ensemble_weights where risk = '{PRESSURE}'")
    assert weights.groupby("sex").val.sum().to_dict() == pytest.approx({"Both": 1, "Female": 1, "Male": 1})
    used = built.query(
        "select families from intermediate.int_ensembles inner join intermediate.int_groups using (group_id)"
        f" inner join staging.stg_risks using (risk_id) where risk = '{PRESSURE}' and sex = 'Male'"
    )
    assert used.families[0].tolist() == weights.query("sex == 'Male' and val > 0").family.tolist()


def test_the_draws_of_shares_flow_on_into_the_paf(built):
    current, former = (draws(built, "Smoking", f"category = '{name}'") for name in ("Current", "Former"))
    pafs = 1 - 1 / (1 + 2 * current + 0.5 * former)
    deaths = np.tile(list(AGES.values()), 2) @ pafs
    row = built.row(location="Peru", risk="Smoking", cause=HEART)
    expected = (deaths.mean(), *np.quantile(deaths, [0.025, 0.975]))
    assert (row.number, row.number_lower, row.number_upper) == pytest.approx(expected, rel=1e-5)


def test_the_draws_of_a_mean_and_its_sd_flow_on_into_the_paf(built):
    (cell,) = built.query(f"from marts.exposure_draws where risk = '{BMI}' and category is null").itertuples()
    mean, spread = cell.draws[:, None], np.log1p((cell.sd_draws / cell.draws)[:, None] ** 2)
    scores = stats.norm.ppf(0.001 + 0.998 * (np.arange(4000) + 0.5) / 4000)
    levels = mean * np.exp(np.sqrt(spread) * scores - spread / 2)
    pafs = 1 - 1 / (1.4 ** (np.maximum(levels - 22, 0) / 5)).mean(axis=1)
    row = built.row(location="Peru", risk=BMI, cause=HEART)
    assert cell.sd_draws.std() > 0
    assert (row.paf, row.paf_lower, row.paf_upper) == pytest.approx(
        (pafs.mean(), *np.quantile(pafs, [0.025, 0.975])), rel=1e-3
    )


@needs_real_data
def test_the_mart_has_the_held_out_error_of_the_oecds_smoking_series(built):
    model, rows = (
        built.query("from marts.exposure_models where risk = 'OECD'").iloc[0],
        observations(built, "OECD"),
    )
    assert len(rows) == model.held_out_count == (pd.read_csv(OECD).TIME >= 1990).sum()
    assert model.held_out_rmse == pytest.approx(np.sqrt(((rows.held_out - rows.reported) ** 2).mean()))
    assert model.held_out_rmse < 0.016
    assert 0.90 <= model.held_out_coverage <= 0.98


def test_the_order_of_rows_changes_nothing(built, tmp_path):
    shutil.copytree(Layout(built.folder).fits, Layout(tmp_path).fits)
    shuffled = Built(observed_study.write(tmp_path, shuffled=True))
    assert shuffled.result.fits_reused == shuffled.result.fits > 20
    assert_same_mart(shuffled.mart, built.mart, rtol=0)
    pd.testing.assert_frame_equal(*(each.query("from marts.exposure_series") for each in (shuffled, built)))


def test_the_part_is_as_it_is_declared(built):
    assert_parts_are_as_declared(built, "observations")


def test_sound_observations_raise_only_the_warnings_that_they_should(built):
    expected = {"covariates_have_no_holes", "exposure_is_used", "split_observations_have_population"}
    assert set(built.warned()) <= expected | {
        "burden_covers_all_ages",
        "totals_have_population",
        "surveys_describe_their_design",
        "microdata_give_weights",
    }


@pytest.mark.parametrize("name", faults.CORRUPTIONS)
def test_a_corrupted_mart_is_caught(built, tmp_path, name):
    assert caught_in_marts(built, tmp_path, faults.CORRUPTIONS[name]) == [name]
