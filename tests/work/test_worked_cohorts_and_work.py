"""The cohort and occupational mechanisms against cases worked here, a year at a time."""

from math import isnan, prod
from statistics import mean

import pytest

from support import Built, assert_parts_are_as_declared, write_study
from work import worked_study as study


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("worked"), study.SETTINGS, **study.TABLES))


def paf(built, risk, cause, sex="Male", age="40-44", location="Peru", measure="Deaths"):
    return built.row(location=location, risk=risk, cause=cause, sex=sex, age=age, measure=measure).paf


def said(built, kind):
    rows = built.query(
        "select distinct risk || ': ' || message as said from intermediate.int_mechanism_results"
        f" inner join staging.stg_risks using (risk_id) where kind = '{kind}'"
    )
    return "\n".join(rows.said)


def ever(yearly):
    return 1 - prod(1 - each for each in yearly)


def levin(excess):
    return excess / (1 + excess)


def test_the_parts_are_as_declared(built):
    assert_parts_are_as_declared(built, "cohorts", "work")


@pytest.mark.parametrize(("band", "age"), [("15-19", 17), ("40-44", 42), ("45-49", 47)])
def test_hiv_is_attributed_over_the_cohorts_years_since_1990(built, band, age):
    incidence, attributable = [], []
    for year in range(max(1990, 2020 - age + 15), 2021):
        then = age - (2020 - year)
        incidence.append(0.02 - 0.0005 * (year - 1990) if then < 30 else 0.001)
        exposed = 0.4 - 0.01 * (year - 1990)
        attributable.append(incidence[-1] * levin(exposed * (2 if then < 20 else 0.6)))
    assert paf(built, study.VIOLENCE, study.HIV, "Female", band) == pytest.approx(
        ever(attributable) / ever(incidence)
    )


def test_one_year_of_incidence_is_no_history(built):
    assert isnan(paf(built, study.VIOLENCE, study.HIV, "Female", location="Chile"))
    assert "`HIV incidence` at each cohort's past ages, back to 1990" in said(built, "missing")


def test_girls_under_15_have_no_attributable_hiv(built):
    assert paf(built, study.VIOLENCE, study.HIV, "Female", "10-14") == 0


def test_depression_keeps_its_generic_paf(built):
    assert paf(built, study.VIOLENCE, study.DEPRESSION, "Female", measure="YLDs") == pytest.approx(
        0.05 / 1.05
    )


def test_hepatitis_c_takes_the_printed_incidence_among_injectors(built):
    among_others = (0.001 - 0.004 * 0.14) / 0.996
    expected = ever([0.001 - among_others] * 28) / ever([0.001] * 43)
    assert paf(built, study.DRUGS, study.LIVER_C) == pytest.approx(expected)


def test_injecting_explains_at_most_all_of_a_years_infections(built):
    assert paf(built, study.DRUGS, study.LIVER_C, "Female") == pytest.approx(
        ever([0.001] * 28) / ever([0.001] * 43)
    )
    assert "is above `Hepatitis C incidence`" in said(built, "note")
    assert "is above `Hepatitis B incidence`" not in said(built, "note")


def test_hepatitis_b_counts_infections_at_birth(built):
    infancy = (7 * 0.73 + 358 * 0.002) / 365
    among_others = (0.002 - 0.004 * 0.05) / 0.996
    expected = ever([0.002 - among_others] * 28) / ever([infancy, *[0.002] * 42])
    assert paf(built, study.DRUGS, study.LIVER_B) == pytest.approx(expected, rel=1e-5)


def test_hepatitis_b_has_no_default_among_injectors(built):
    assert isnan(paf(built, study.DRUGS, study.LIVER_B, location="Chile"))
    assert "`Hepatitis B incidence among injectors` at ages 15-64" in said(built, "missing")


@pytest.mark.parametrize(("band", "age"), [("10-14", 12), ("15-19", 17), ("40-44", 42)])
def test_bullying_wanes_from_its_onset(built, band, age):
    onset = {}
    for then in range(5, min(age, 19) + 1):
        bullied = (0.05 if then < 10 else 0.1) * (0.9 if then < 15 else 0.5)
        still = 0.6 * onset.get(then - 1, 0) + 0.4 * onset.get(then - 2, 0) + 0.2 * onset.get(then - 3, 0)
        onset[then] = max(bullied - still, 0)
    excess = sum(share * (1 - (age - then) / 50) for then, share in onset.items())
    assert paf(built, study.BULLYING, study.DEPRESSION, age=band, measure="YLDs") == pytest.approx(
        levin(excess)
    )
    shown = built.query(f"from marts.exposure where risk = 'Ever bullied' and age = '{band}'")
    assert shown.val.tolist() == pytest.approx([sum(onset.values())] * 2)


def test_bullying_needs_school_attendance(built):
    assert isnan(paf(built, study.BULLYING, study.DEPRESSION, location="Chile", measure="YLDs"))
    assert "`School attendance` at ages 5-19" in said(built, "missing")


def working_years(years_ago):
    """Of Peru's people aged 42 in 2020: the shares who were miners, and who were in services."""
    employed = [0.3 if 42 - ago < 20 else 0.8 for ago in years_ago]
    miners = mean(share * (0.1 + 0.005 * ago) for share, ago in zip(employed, years_ago, strict=True))
    return miners, mean(employed) - miners


def test_a_carcinogen_takes_turnover_and_latency_and_the_places_own_rate(built):
    miners, others = working_years(range(10, 28))
    high, low = 3 * 0.2 * miners, 3 * (0.3 * miners + 0.01 * others)
    assert paf(built, study.SILICA, study.LUNG) == pytest.approx(levin(high + 0.2 * low))
    assert paf(built, study.SILICA, study.LUNG, age="15-19") == 0


def test_a_carcinogen_without_turnover_is_missing(built):
    assert isnan(paf(built, study.NICKEL, study.LUNG))
    assert f"{study.NICKEL}: some exposure is missing, for lack of a row in `turnover_factors`" in said(
        built, "note"
    )


def test_a_places_own_exposure_is_kept(built):
    assert paf(built, study.SILICA, study.LUNG, location="Chile") == pytest.approx(0.05 / 1.05)


def test_noise_is_averaged_over_working_life_and_a_repeated_row_counts_once(built):
    miners, _ = working_years(range(28))
    assert paf(built, study.NOISE, study.HEARING, measure="YLDs") == pytest.approx(levin(2 * 0.4 * miners))
    assert paf(built, study.NOISE, study.HEARING, age="10-14", measure="YLDs") == 0
    assert built.fates("workplace_exposure")["used"] == 6


def test_an_industry_with_a_rate_needs_a_share(built):
    assert isnan(paf(built, study.NOISE, study.HEARING, location="Chile", measure="YLDs"))


def test_occupations_are_categories_that_must_hold_all_workers(built):
    assert paf(built, study.ERGONOMIC, study.BACK, measure="YLDs") == pytest.approx(levin(0.8 * 0.25))
    assert isnan(paf(built, study.ERGONOMIC, study.BACK, location="Chile", measure="YLDs"))
    assert "Occupational asthmagens: it has exposure but no relative risks" in said(built, "note")


@pytest.mark.parametrize("measure", ["Deaths", "YLDs"])
@pytest.mark.parametrize(("sex", "deaths"), [("Male", 8 + 7.2), ("Female", 4)])
def test_injuries_are_deaths_at_work_over_all_injury_deaths(built, measure, sex, deaths):
    assert paf(built, study.AT_WORK, "Falls", sex, measure=measure) == pytest.approx(deaths / 200)
    assert built.rows(risk=study.AT_WORK, cause="Self-harm").empty


def test_some_injuries_are_not_taken_for_all(built):
    assert isnan(paf(built, study.AT_WORK, "Falls", location="Chile"))
    assert "Deaths above 0 in `burden` for `Injuries`" in said(built, "missing")


def test_mesothelioma_is_compared_over_the_ages_of_its_background_rate(built):
    for age in ("40-44", "45-49"):
        assert paf(built, study.ASBESTOS, "Mesothelioma", age=age) == pytest.approx((2 - 0.5) / 2)
    assert paf(built, study.ASBESTOS, "Mesothelioma", "Female", "40-44") == 0
    assert paf(built, study.ASBESTOS, "Mesothelioma", "Female", "45-49") == pytest.approx((3 - 1.5) / 3)
    assert isnan(paf(built, study.ASBESTOS, "Mesothelioma", location="Chile"))


def test_other_cancers_take_the_asbestos_impact_ratio(built):
    assert paf(built, study.ASBESTOS, study.LUNG) == pytest.approx(levin(2 * 1.5 / 30))
    assert isnan(paf(built, study.ASBESTOS, study.LUNG, "Female"))
