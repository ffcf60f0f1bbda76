"""Tobacco's mechanisms through a build. Expected values are worked by hand, or by SciPy."""

import numpy as np
import pytest

from distributions import lognormal
from support import Built, assert_parts_are_as_declared, write_study
from tobacco import smoking_study as study
from tobacco.smoking_study import AMOUNT, ASTHMA, CATARACT, EAR, HEART, LUNG, MOUTH, PACK_YEARS, PARKINSON


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("tobacco"), study.SETTINGS, **study.TABLES))


def paf(built, location, cause, risk="Smoking", sex="Male", age="50-54"):
    return built.row(location=location, risk=risk, cause=cause, sex=sex, age=age, measure="YLDs").paf


def exposure(built, location, risk, sex="Male"):
    where = f"location = '{location}' and risk = '{risk}' and sex = '{sex}' and age = '50-54'"
    ((_, row),) = built.query(f"from marts.exposure where {where}").iterrows()
    return row


def supply(built, iso3):
    return built.query(f"from marts.tobacco_supply where iso3 = '{iso3}'").set_index("year")


def supply_rows(built):
    return built.query("from marts.tobacco_supply_rows").set_index(["iso3", "year", "source"])


def from_mean_risk(mean_risk):
    return pytest.approx(1 - 1 / mean_risk, rel=2e-4)


def lognormal_mean_of(points, mean, sd):
    people = lognormal(mean, sd)
    return np.interp(people.ppf(np.linspace(0.001, 0.999, 100_001)), [*points], [*points.values()]).mean()


def test_former_smokers_keep_a_share_of_current_smokers_excess(built):
    # 30 pack-years give 11. Ten years after quitting, (5 - 1) / (11 - 1) of the excess is left.
    assert paf(built, "Chile", LUNG) == from_mean_risk(0.5 + 0.3 * 11 + 0.2 * (1 + 10 * 0.4))


def test_a_cause_takes_the_dose_that_it_has_a_curve_for(built):
    current = lognormal_mean_of(study.CURVES[AMOUNT, HEART], 12, 6)
    assert paf(built, "Chile", HEART) == from_mean_risk(0.5 + 0.3 * current + 0.2 * (1 + (current - 1) / 2))


def test_a_protective_curve_keeps_its_negative_paf(built):
    # 20 cigarettes give 0.6, and ten years after quitting three quarters of the protection is left.
    assert paf(built, "Argentina", PARKINSON) == from_mean_risk(0.5 + 0.3 * 0.6 + 0.2 * 0.7)


def test_a_pair_with_its_own_categories_stays_generic(built):
    assert paf(built, "Chile", CATARACT) == from_mean_risk(0.5 + 0.3 * 2 + 0.2 * 1.5)


def test_pack_years_follow_the_cohort_through_its_ages_and_years(built):
    # Aged 20 in 1988, they smoke 8 a day until 1990 and 0.2 more each year to 2017; then 20 for 2.5 years.
    cigarette_years = 2 * 8 + sum(8 + 0.2 * step for step in range(28)) + 2.5 * 20
    assert exposure(built, "Argentina", PACK_YEARS).val == pytest.approx(cigarette_years / 20)
    assert exposure(built, "Argentina", study.YEARS_QUIT).val == pytest.approx(10)
    excess = 0.4 * cigarette_years / 20
    assert paf(built, "Argentina", LUNG) == from_mean_risk(1 + 0.3 * excess + 0.2 * 0.4 * excess)


@pytest.mark.parametrize(
    ("location", "sex", "cause", "lacks"),
    [
        ("Uruguay", "Male", HEART, "the share of former smokers"),
        ("Uruguay", "Female", LUNG, f"{PACK_YEARS}, or else {study.STARTED}"),
        ("Chile", "Male", ASTHMA, f"a curve for {study.YEARS_QUIT}"),
        ("Ecuador", "Male", HEART, "population, the share of current smokers"),
    ],
)
def test_what_is_lacking_is_named_and_never_taken_as_zero(built, location, sex, cause, lacks):
    assert np.isnan(paf(built, location, cause, sex=sex))
    missing = built.query(
        "select message from intermediate.int_mechanism_results inner join intermediate.int_place_years"
        f" using (place_year_id) where kind = 'missing' and location = '{location}'"
    )
    assert missing.message.str.startswith(lacks).any()


def test_without_former_smokers_their_inputs_are_not_needed(built):
    assert paf(built, "Uruguay", ASTHMA, sex="Female") == from_mean_risk(1 + 0.1 * 0.5)


def test_each_outlier_rule_takes_its_row_and_no_other(built):
    found = supply_rows(built).left_out.dropna().to_dict()
    assert found == {(*key[:2], key[2].lower()): reason for key, (_, reason) in study.OUTLIERS.items()}
    kept = len(study.SUPPLY) - len(study.OUTLIERS)
    assert built.fates("tobacco_supply")["used"] == kept
    assert built.warned()["tobacco_supply_has_no_outliers"].startswith("inputs/tobacco_supply.csv, rows")


def test_supply_is_compared_with_ten_years_around_it(built):
    rows = supply_rows(built)
    first_ten = [2400 if year == 2004 else study.true_supply(year) for year in range(2000, 2010)]
    assert rows.rolling_mean["PER", 2001, "sales"] == pytest.approx(np.mean(first_ten))
    around = [study.true_supply(year) for year in range(2006, 2016) if year != 2012]
    assert rows.rolling_mean["PER", 2010, "sales"] == pytest.approx(np.mean(around))
    assert rows.per_smoker_per_day["PER", 2000, "sales"] == pytest.approx(1000 / 365 / 0.2)


def test_smoothing_takes_three_years_and_does_not_bend_a_trend_at_a_gap(built):
    rows = supply_rows(built).smoothed
    assert rows["BOL", 2015, "sales"] == pytest.approx((900 + 990 + 900) / 3)
    assert rows["PER", 2011, "sales"] == pytest.approx(study.true_supply(2011))


def test_a_source_is_imputed_from_the_ratio_where_they_overlap(built):
    rows = supply_rows(built).imputed
    assert rows["PER", 2020, "trade"] == pytest.approx(1.25 * 800)
    assert rows["PER", 2004, "sales"] == pytest.approx(study.true_supply(2004))
    assert rows["ECU", 2020, "trade"] == pytest.approx(1.25 * 500)


def test_the_variance_is_between_sources_and_over_years_and_doubled_for_an_imputed_source(built):
    sales = np.array([study.true_supply(year) for year in range(2016, 2021)])
    over_years = (sales.var(ddof=1) + (1.25 * sales).var(ddof=1)) / 2
    last = supply(built, "PER").loc[2020]
    assert last.mean_of_sources == pytest.approx(900)
    assert last.mean_of_sources_se**2 == pytest.approx(2 * (np.var([800, 1000], ddof=1) + over_years))


def test_a_year_with_no_source_is_completed(built):
    gap = supply(built, "PER").loc[2012]
    assert gap.reported_sources == 0
    assert gap.lower < 1.125 * study.true_supply(2012) < gap.upper
    assert gap.val == pytest.approx(1.125 * study.true_supply(2012), rel=0.04)


def test_rescaled_amounts_add_up_to_the_supply_and_keep_their_pattern(built):
    men, women = (exposure(built, "Peru", AMOUNT, sex) for sex in ("Male", "Female"))
    assert 365 * (0.3 * men.val + 0.1 * women.val) / 2 == pytest.approx(
        supply(built, "PER").val[2020], rel=1e-5
    )
    assert (men.val / women.val, men.sd / men.val) == pytest.approx((10 / 6, 0.5), rel=1e-5)
    assert men.lower < men.val < men.upper


def test_each_past_year_is_rescaled_to_its_own_supply(built):
    # Smokers report 9 a day on average. Men have smoked their 10 from age 45 in 2013, to 52.5.
    amounts = 10 / 9 * supply(built, "PER").val.loc[2013:2020].to_numpy() / 365 / 0.2
    expected = (amounts[:-1].sum() + amounts[-1] / 2) / 20
    assert exposure(built, "Peru", PACK_YEARS).val == pytest.approx(expected, rel=1e-5)


def test_divisions_share_their_countrys_supply_by_their_smokers(built):
    per_smoker = supply(built, "BOL").val[2020] / 365 / 0.25
    for division in ("Highlands", "Lowlands"):
        assert exposure(built, division, AMOUNT).val == pytest.approx(per_smoker, rel=1e-5)


def test_a_place_without_supply_keeps_its_amounts_with_a_warning(built):
    assert exposure(built, "Chile", AMOUNT).val == 12
    notes = built.query("select message from intermediate.int_mechanism_results where kind = 'note'").message
    assert notes.str.startswith("Chile has no tobacco supply").any()


def test_secondhand_smoke_is_home_or_work_among_non_smokers_at_the_average_dose(built):
    exposed = (0.4 + 0.25 - 0.4 * 0.25) * 0.8
    assert paf(built, "Chile", LUNG, "Secondhand smoke") == from_mean_risk(1 + exposed * 12 / 50)
    assert paf(built, "Chile", EAR, "Secondhand smoke", age="5-9") == from_mean_risk(1 + 0.4 * 0.5)
    assert np.isnan(paf(built, "Peru", LUNG, "Secondhand smoke"))


def test_a_supplied_secondhand_share_is_given_the_average_smokers_dose(built):
    average = 0.7 * 14 + 0.3 * 20
    assert paf(built, "Argentina", LUNG, "Secondhand smoke") == from_mean_risk(1 + 0.5 * average / 50)
    assert paf(built, "Uruguay", LUNG, "Secondhand smoke") == from_mean_risk(1 + 0.5 * 25 / 50)


@pytest.mark.parametrize(("location", "chewers"), [("Chile", 0.075), ("Uruguay", 0.03), ("Argentina", 0.02)])
def test_chewing_is_its_share_of_smokeless_use_unless_it_was_supplied(built, location, chewers):
    assert paf(built, location, MOUTH, "Chewing tobacco") == from_mean_risk(1 + chewers * 4)


def test_the_part_is_as_declared(built):
    assert_parts_are_as_declared(built, "tobacco")
