"""Projections, life tables and microenvironments through a build with draws, against closed forms."""

import numpy as np
import pytest

from projection import stationary_study as study
from projection.stationary_study import ALL, BIRTHS, HOUSEHOLD, PEOPLE, PM, PNEUMONIA, RATES, STROKE
from support import assert_parts_are_as_declared, caught_in

YEARS_ON = np.arange(11)
# Without damp, whose mean relative risk is 2, strokes are halved.
HAZARD, DRY_HAZARD = RATES[ALL], RATES[ALL] - RATES[STROKE] / 2


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return study.build_once(tmp_path_factory)


def burden(built, scenario, location="India", cause=ALL, measure="Deaths"):
    return built.query(
        f"from marts.projected_burden where scenario = '{scenario}' and location = '{location}'"
        f" and cause = '{cause}' and measure = '{measure}' and sex = 'Both' order by year"
    )


def test_a_stationary_population_stays_as_it_is(built):
    people = built.query(
        "select min(population) as least, max(population) as most from marts.projected_population"
        " where scenario = 'no policy' and location = 'India' group by sex, age"
    )
    assert len(people) == 3 * 10
    np.testing.assert_allclose(people.least, people.most, rtol=1e-6)
    np.testing.assert_allclose(burden(built, "no policy").number, BIRTHS, rtol=1e-6)


def test_the_people_saved_live_on_and_die_later(built):
    """dN/dt = B - m N, from the start of the first year after the base year."""
    since = YEARS_ON[1:] - 0.5
    saved = (BIRTHS / DRY_HAZARD - PEOPLE) * -np.expm1(-DRY_HAZARD * since)
    deaths, strokes, others = (burden(built, "dry", cause=cause)[1:] for cause in (ALL, STROKE, PNEUMONIA))
    # Yearly steps are within a person of continuous time.
    np.testing.assert_allclose(deaths.population - deaths.baseline_population, saved, atol=1)
    averted = BIRTHS - DRY_HAZARD * (PEOPLE + saved)
    np.testing.assert_allclose(deaths.averted, averted, rtol=1e-4)
    np.testing.assert_allclose(deaths.cumulative_averted, averted.cumsum(), rtol=1e-4)
    np.testing.assert_allclose(strokes.averted, RATES[STROKE] * (PEOPLE - saved) / 2, rtol=1e-4)
    np.testing.assert_allclose(others.averted, -RATES[PNEUMONIA] * saved, atol=0.002)

    fewer_ylds = study.YLD_RATES[STROKE] / 2 * (PEOPLE + saved) - study.YLD_RATES[ALL] * saved
    dalys = burden(built, "dry", measure="DALYs").averted[1:]
    np.testing.assert_allclose(dalys, study.YLLS_PER_DEATH * averted + fewer_ylds, rtol=1e-4)
    people = built.query(
        "from marts.projected_population where scenario = 'dry' and location = 'India' and sex = 'Both'"
        " and age = 'All ages' and year = 2029"
    )
    assert people.life_years_gained[0] == pytest.approx(saved.sum(), rel=1e-3)


def test_a_scenario_equal_to_the_baseline_is_exactly_zero(built):
    """In means and bounds alike, though the baseline itself is uncertain."""
    rows = built.query("from marts.projected_burden where scenario = 'same' and location != 'Bhutan'")
    assert (rows.number_lower < rows.number_upper).any()
    assert not rows.filter(like="averted").to_numpy().any()
    people = built.query("from marts.projected_population where scenario = 'same' and location != 'Bhutan'")
    assert not people.filter(like="gained").to_numpy().any()


def test_a_row_holds_from_its_own_year(built):
    later, at_once = (burden(built, name).averted.to_numpy() for name in ("dry later", "dry"))
    np.testing.assert_allclose(later, [0] * 6 + [*at_once[1:6]], rtol=1e-5)


def test_the_baseline_follows_each_supplied_forecast_whatever_its_exposure(built):
    for cause, fall in ((ALL, 0.01), (STROKE, 0.05)):
        rows = burden(built, "no policy", "Nepal", cause)
        np.testing.assert_allclose(
            rows.number / rows.population, RATES[cause] * (1 - fall * YEARS_ON), rtol=1e-5
        )


def test_a_policy_is_held_against_the_exposure_that_the_forecast_assumes(built):
    """Nepal's mean relative risk is 2, and 1.5 from 2022. The world's later row does not displace that."""
    rows = burden(built, "dry", "Nepal", STROKE)
    ratio = (rows.number / rows.population) / (rows.baseline_number / rows.baseline_population)
    np.testing.assert_allclose(ratio, [1, 1 / 2, 1 / 2] + [1 / 1.5] * 8, rtol=1e-5)


def test_a_study_replaces_a_lag(built):
    rows = burden(built, "chimneys", "India", PNEUMONIA)
    fall = 1 - (rows.number / rows.population) / RATES[PNEUMONIA]
    np.testing.assert_allclose(fall[:6] / fall[4], [0, 0.25, 0.5, 0.75, 1, 1], atol=2e-3)
    assert built.fates("lags")["used"] == 2


def test_without_births_people_dwindle_towards_what_migration_sustains(built):
    survival = (1 - HAZARD / 2) / (1 + HAZARD / 2)
    expected = 290 / HAZARD + (PEOPLE - 290 / HAZARD) * survival**YEARS_ON
    np.testing.assert_allclose(burden(built, "no policy", "Bhutan").population, expected, rtol=1e-5)


def test_burden_from_a_register_is_projected_as_supplied_burden_is(built):
    rows = burden(built, "no policy", "Bhutan", STROKE, "DALYs")
    rate = RATES[STROKE] * study.YLLS_PER_DEATH + study.YLD_RATES[STROKE]
    np.testing.assert_allclose(rows.number / rows.population, [rate] * len(YEARS_ON), rtol=1e-5)


def test_a_parent_place_is_the_sum_of_its_parts_and_lacks_what_they_lack(built):
    whole = burden(built, "chimneys", "South Asia")
    parts = [burden(built, "chimneys", place) for place in study.PLACES]
    for column in ("number", "cumulative_averted", "population"):
        np.testing.assert_allclose(whole[column], sum(part[column] for part in parts), rtol=1e-5)
    assert set(burden(built, "dry", "South Asia").lacks) == {"exposure, causes, places"}


def test_missing_exposure_is_not_taken_for_no_effect(built):
    rows = burden(built, "dry", "Bhutan", STROKE)
    assert rows.averted.isna().all()
    assert set(rows.lacks) == {"exposure"}
    assert rows.baseline_number.notna().all()
    gains = built.query("from marts.life_expectancy_gains where location = 'Bhutan' and risk = 'Damp'")
    assert len(gains) > 0
    assert gains.gain.isna().all()


def test_a_pair_without_burden_leaves_what_is_averted_incomplete(built):
    """Damp causes asthma, whose deaths are not told apart from the rest."""
    assert set(burden(built, "dry").lacks) == {"causes"}
    assert burden(built, "dry", cause=STROKE).is_complete.all()
    assert burden(built, "no policy").is_complete.all()
    people = built.query(
        "select distinct scenario, lacks from marts.projected_population where location = 'India'"
    )
    lacks = dict(people.fillna("").to_numpy())
    assert (lacks["dry"], lacks["no policy"]) == ("causes", "")


def test_what_is_assumed_is_said(built):
    message = built.warned()["projection_has_its_inputs"]
    assert "India and 1 more: no `fertility`" in message
    assert "India and 1 more: no `migration`" in message
    assert "Bhutan and 1 more: no `mortality_forecasts`" in message
    assert "`lags`" not in message
    assert built.fates("mortality_forecasts")["used"] == 4


def test_life_expectancy_at_a_constant_hazard_is_its_inverse(built):
    table = built.query("from marts.life_tables")
    assert len(table) == (6 + 1) * 3 * 10
    np.testing.assert_allclose(table.life_expectancy, 1 / HAZARD, rtol=1e-5)
    np.testing.assert_allclose(table.survivors, 1e5 * np.exp(-HAZARD * table.age_start), rtol=1e-5)
    gains = built.query("from marts.life_expectancy_gains where location = 'India' and risk = 'Damp'")
    assert sorted(gains.scenario.fillna("TMREL")) == ["TMREL"] * 6 + ["dry"] * 6
    np.testing.assert_allclose(gains.gain, 1 / DRY_HAZARD - 1 / HAZARD, rtol=1e-5)


def smoke_paf(share, excess):
    return 1 - 1 / (1 + (20 + share * excess) / 100)


@pytest.mark.parametrize(
    ("location", "sex", "age", "share", "excess"),
    [
        ("Nepal", "Male", "30-39", 0.5, 40),
        ("Nepal", "Female", "10-19", 0.5, 40),
        ("Nepal", "Female", "70+", 0.5, 200),
        ("Bhutan", "Female", "70+", 0.5, 70),
        # These have a row of their own, with a level.
        ("India", "Female", "70+", 0.2, 10),
    ],
)
def test_a_level_is_the_days_mean_concentration(built, location, sex, age, share, excess):
    row = built.row(location=location, year=2019, sex=sex, age=age, risk=PM, cause=PNEUMONIA)
    assert row.paf == pytest.approx(smoke_paf(share, excess), rel=1e-5)


def test_a_concentrations_interval_reaches_the_paf(built):
    row = built.row(location="Nepal", sex="Female", age="30-39", risk=PM, cause=PNEUMONIA)
    expected = [smoke_paf(0.5, 0.25 * kitchen + 15) for kitchen in (300, 500)]
    assert [row.paf_lower, row.paf_upper] == pytest.approx(expected, abs=0.005)


def test_a_rule_changes_the_level_of_an_excess(built):
    (paf,) = built.query(
        "select paf from marts.avoidable_burden where scenario = 'chimneys' and location = 'Nepal' and"
        f" sex = 'Male' and age = '70+' and risk = '{HOUSEHOLD}' and cause = '{PNEUMONIA}'"
        " and measure = 'Deaths'"
    ).paf
    assert paf == pytest.approx(1 - 1.3 / 1.4, rel=1e-5)


def test_a_day_that_nobody_has_is_pointed_out(built):
    assert built.warned()["microenvironments_are_used"].startswith("inputs/microenvironments.csv, row 9: ")
    assert built.fates("microenvironments")["used"] == 7


@pytest.mark.parametrize(
    ("layer", "change", "check"),
    [
        ("intermediate", "delete from intermediate.int_projected_places", "projection_has_its_years"),
        (
            "marts",
            "update intermediate.int_labelled_projection set number = -1",
            "projected_people_are_not_negative",
        ),
    ],
)
def test_an_impossible_projection_is_caught(built, tmp_path, layer, change, check):
    assert check in caught_in(layer, built, tmp_path, change)


def test_the_parts_are_as_declared(built):
    assert_parts_are_as_declared(built, "projection", "life_tables", "microenvironments")
