"""Summary exposure, changes, decomposition and SDI, against values that are worked here from the inputs."""

from itertools import permutations, product
from math import prod

import numpy as np
import pytest

from distributions import lognormal
from measures import faults
from measures import two_years as given
from measures.two_years import ADULTS, BURDEN, CELLS, PLACES, POPULATION, SEXES, STANDARD, YEARS
from support import (
    Built,
    assert_names_rows,
    assert_parts_are_as_declared,
    caught_in_marts,
    refused,
    write_study,
)

PARTS = ["population_growth", "population_ageing", "exposure", "risk_deleted_rate", "unexplained"]
EUROPE = "Western Europe"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("measures"), given.SETTINGS, **given.tables()))


@pytest.fixture(scope="module")
def marts(built):
    names = ("summary_exposure", "summary_exposure_change", "burden_change", "decomposition", "sdi")
    return {name: built.query(f"from marts.{name}") for name in names}


def one(mart, **keys):
    usual = {"location": "France", "sex": "Both", "age": "All ages", "measure": "Deaths", "metric": "Number"}
    for column, value in ({key: usual[key] for key in usual if key in mart} | keys).items():
        mart = mart[mart[column] == value]
    assert len(mart) == 1, mart
    return mart.iloc[0]


def cells_of(places, year, sexes=SEXES, ages=ADULTS):
    return list(product(places, [year], sexes, ages))


def weighted(value, cells):
    return np.average([value(cell) for cell in cells], weights=[POPULATION[cell] for cell in cells])


def smoking_excess(cell, cause):
    current, former = given.SMOKING_RISKS[cause]
    return given.CURRENT[cell] * (current - 1) + given.FORMER[cell] * (former - 1)


def smoking_sev(cell):
    """Parkinson's disease has a negative PAF, and counts as 0."""
    return (smoking_excess(cell, given.LUNG) / 9 + smoking_excess(cell, given.HEART) / 1 + 0) / 3


def glucose(cell):
    """Levels and their shares of people: a lognormal, cut to its 0.1-99.9% range."""
    shape = lognormal(given.GLUCOSE_MEAN[cell], given.GLUCOSE_SD)
    return shape.ppf(0.001 + 0.998 * (np.arange(20_000) + 0.5) / 20_000)


def glucose_excess(cell):
    return np.mean(1.2 ** np.maximum(glucose(cell) - 5, 0)) - 1


@pytest.fixture(scope="module")
def highest_glucose():
    adults = [cell for cell in CELLS if cell[3] in ADULTS]
    people = np.repeat([POPULATION[cell] for cell in adults], 20_000)
    levels = np.concatenate([glucose(cell) for cell in adults])
    return round(np.quantile(levels, 0.95, weights=people, method="inverted_cdf").item(), 1)


def glucose_sev(cell, highest):
    return (glucose_excess(cell) / (1.2 ** (highest - 5) - 1) + np.mean(glucose(cell) > 7)) / 2


def effects(before, after):
    """Each factor's effect, as the mean over every order in which the factors can be changed."""
    found = np.zeros(len(before))
    orders = list(permutations(range(len(before))))
    for order in orders:
        now = list(before)
        for factor in order:
            start, now[factor] = prod(now), after[factor]
            found[factor] += (prod(now) - start) / len(orders)
    return found


def decomposed(factors, places=("France",), sexes=SEXES, ages=ADULTS):
    """`factors` gives a cell's risk-deleted rate and exposure. The result is in the order of PARTS."""
    total = np.zeros(5)
    for place, sex, age in product(places, sexes, ages):
        before, after = ([POPULATION[cell], *factors(cell)] for cell in ((place, y, sex, age) for y in YEARS))
        people, rate, exposure = effects(before, after)
        everyone = [sum(POPULATION[place, year, sex, band] for band in STANDARD) for year in YEARS]
        growth = prod(before) * (everyone[1] / everyone[0] - 1)
        total += [growth, people - growth, exposure, rate, 0]
    return total


def by_excess(cause, excess, measure="Deaths"):
    return lambda cell: (BURDEN[cause, measure][cell] / POPULATION[cell] / (1 + excess(cell)), excess(cell))


def parts(marts, **keys):
    return one(marts["decomposition"], **keys)[PARTS].to_numpy(float)


def test_a_sev_averages_its_causes_by_their_yll_pafs(marts):
    row = one(marts["summary_exposure"], risk="Smoking", year=2000, sex="Male", age="60+")
    assert row.sev == pytest.approx(smoking_sev(("France", 2000, "Male", "60+")), rel=1e-5)
    assert row.is_complete


@pytest.mark.parametrize(("location", "places"), [("Italy", ["Italy"]), (EUROPE, PLACES), ("Global", PLACES)])
def test_totals_weight_the_people_of_the_ages_with_relative_risks(marts, location, places):
    found = marts["summary_exposure"].query("risk == 'Smoking' and year == 2020")
    assert one(found, location=location).sev == pytest.approx(
        weighted(smoking_sev, cells_of(places, 2020)), rel=1e-5
    )
    by_age = [weighted(smoking_sev, cells_of(places, 2020, ages=[age])) for age in ADULTS]
    assert one(found, location=location, age="Age-standardized").sev == pytest.approx(
        0.6 * by_age[0] + 0.4 * by_age[1], rel=1e-5
    )
    assert "0-24" not in set(found.age)


def test_glucose_is_held_against_its_95th_percentile_and_counts_diabetes_by_threshold(marts, highest_glucose):
    for year in YEARS:
        row = one(marts["summary_exposure"], risk=given.GLUCOSE, year=year)
        assert row.highest_exposure == highest_glucose
        expected = weighted(lambda cell: glucose_sev(cell, highest_glucose), cells_of(["France"], year))
        assert row.sev == pytest.approx(expected, rel=1e-3)
        assert row.is_complete


def test_a_protective_risk_is_held_against_its_5th_percentile(marts):
    row = one(marts["summary_exposure"], risk=given.FRUIT, year=2020)
    assert row.highest_exposure == 120
    assert row.sev == pytest.approx((0.8**-1 - 1) / (0.8**-1.8 - 1), rel=1e-5)


def test_ambient_and_household_particles_have_their_own(marts):
    """The curve is 1 + level / 100. France in 2000 has 20, and 100 more for a fifth. The highest is 45."""
    half = (1 - 1 / 1.4) / 2
    expected = {given.PM: 0.4 / 1.45, given.AMBIENT: half / (1 - half) / 0.45}
    expected[given.HOUSEHOLD] = half / (1 - half) / 1.45
    for risk, sev in expected.items():
        assert one(marts["summary_exposure"], risk=risk, year=2000).sev == pytest.approx(sev, rel=1e-5)


def test_a_binary_risks_sev_is_its_prevalence_in_every_draw(marts):
    row = one(marts["summary_exposure"], risk=given.CHEWING, year=2000)
    assert [row.sev, row.sev_lower, row.sev_upper] == pytest.approx([0.15, 0.1, 0.2], abs=1e-3)


def test_causes_whose_burden_is_in_different_bands_count_alike(marts):
    """Diarrhoea is given for both sexes together, and the other cause for each."""
    sevs = marts["summary_exposure"].query("year == 2000")
    by_sex = weighted(lambda cell: given.UNIMPROVED[cell[2]], cells_of(["France"], 2000, ages=STANDARD))
    both, men = (one(sevs, risk=given.SANITATION, sex=sex) for sex in ("Both", "Male"))
    assert (both.sev, both.is_complete) == (pytest.approx((by_sex + 0.5) / 2, rel=1e-5), True)
    assert (men.sev, men.lacks) == (pytest.approx(0.2, rel=1e-5), "burden")


def test_what_is_missing_is_never_zero(marts):
    sevs = marts["summary_exposure"]
    italy, europe = (one(sevs, risk=given.CHEWING, year=2020, location=name) for name in ("Italy", EUROPE))
    assert np.isnan(italy.sev)
    assert (italy.lacks, europe.lacks) == ("exposure", "exposure, places")
    assert europe.sev == pytest.approx(0.35, rel=1e-4)
    assert one(sevs, risk=given.FRUIT, year=2000, location="Italy").lacks == "burden"
    assert one(sevs, risk=given.FRUIT, year=2000, location="Italy", sex="Female").is_complete
    own = {"Smoking", given.CHEWING, given.GLUCOSE, given.FRUIT, given.PM, given.AMBIENT, given.HOUSEHOLD}
    assert set(sevs.risk) == own | {given.SANITATION}


@pytest.mark.parametrize(("location", "places"), [("France", ["France"]), (EUROPE, PLACES)])
def test_a_change_is_divided_as_every_order_of_its_factors_divides_it(marts, location, places):
    keys = {"location": location, "risk": "Smoking", "cause": given.LUNG}
    deaths = by_excess(given.LUNG, lambda cell: smoking_excess(cell, given.LUNG))
    assert parts(marts, **keys) == pytest.approx(decomposed(deaths, places), abs=0.01)
    assert parts(marts, **keys, sex="Male") == pytest.approx(decomposed(deaths, places, ["Male"]), abs=0.01)
    ylls = by_excess(given.LUNG, lambda cell: smoking_excess(cell, given.LUNG), "YLLs")
    ylds = by_excess(given.LUNG, lambda cell: 0.2 * (given.CURRENT[cell] + given.FORMER[cell]), "YLDs")
    dalys = decomposed(ylls, places) + decomposed(ylds, places)
    assert parts(marts, **keys, measure="DALYs") == pytest.approx(dalys, abs=0.01)


def test_causes_add_up_and_a_negative_paf_is_decomposed_too(marts):
    expected = sum(
        decomposed(by_excess(cause, lambda cell, cause=cause: smoking_excess(cell, cause)))
        for cause in given.SMOKING_RISKS
    )
    assert parts(marts, risk="Smoking", cause="All causes") == pytest.approx(expected, abs=0.01)


def test_exposure_effects_are_scaled_to_that_of_all_risks(marts):
    excesses = [lambda cell: smoking_excess(cell, given.HEART), glucose_excess]
    excesses.append(lambda cell: (1 + excesses[0](cell)) * (1 + excesses[1](cell)) - 1)
    expected, signs = np.zeros(2), set()
    for sex, age in product(SEXES, ADULTS):
        *own, joint = (
            decomposed(by_excess(given.HEART, each), sexes=[sex], ages=[age])[2] for each in excesses
        )
        signs.add(own[0] * own[1] > 0)
        if own[0] * own[1] > 0:
            expected += np.multiply(own, joint / sum(own))
        else:
            expected += own + (joint - sum(own)) * np.abs(own) / np.abs(own).sum()
    assert signs == {True, False}
    risks = ("Smoking", given.GLUCOSE)
    found = [one(marts["decomposition"], risk=risk, cause=given.HEART).scaled_exposure for risk in risks]
    assert found == pytest.approx(expected, abs=0.1)


@pytest.mark.parametrize("level", [0, 1, 2])
def test_scaled_effects_add_up_at_every_level_of_risk(marts, level):
    rows = marts["decomposition"].query("location == 'France'")
    keys = ["sex", "cause", "measure"]
    all_risks = rows[rows.risk_level == 0].set_index(keys).exposure.sort_index()
    sums = rows[rows.risk_level == level].groupby(keys).scaled_exposure.sum()
    np.testing.assert_allclose(sums, all_risks, atol=1e-6)


def test_pafs_of_one_follow_their_rules_and_so_do_their_parents(marts, highest_glucose):
    def rate(cause, cell):
        return BURDEN[cause, "Deaths"][cell] / POPULATION[cell]

    def diabetes(cell):
        sev = glucose_sev(cell, highest_glucose) if cell[3] in ADULTS else 1
        return rate(given.DIABETES, cell) / sev, sev

    cases = [
        (given.ALCOHOL, given.DRINKING, lambda cell: (1, rate(given.DRINKING, cell))),
        ("Unsafe sex", given.CHLAMYDIA, lambda cell: (rate(given.CHLAMYDIA, cell), 1)),
        (given.GLUCOSE, given.DIABETES, diabetes),
    ]
    for risk, cause, factors in cases:
        for each in (risk, "All risk factors"):
            expected = decomposed(factors, ages=STANDARD)
            assert parts(marts, risk=each, cause=cause) == pytest.approx(expected, rel=2e-3, abs=0.01), cause


def test_what_cannot_be_divided_is_unexplained_and_flagged(marts):
    rows = marts["decomposition"]

    def cervix(cell):
        return BURDEN[given.CERVIX, "Deaths"][cell] / POPULATION[cell], 1

    growth, ageing, _, rate, _ = decomposed(cervix, sexes=["Female"], ages=STANDARD)
    keys = {"risk": "Unsafe sex", "cause": given.CERVIX}
    assert parts(marts, **keys) == pytest.approx([growth, ageing, 0, 0, rate], abs=0.01)
    assert one(rows, **keys).lacks == "method"

    stroke = one(rows, location="Italy", risk=given.FRUIT, cause=given.STROKE)
    late = BURDEN[given.STROKE, "Deaths"]["Italy", 2020, "Male", "60+"] * (1 - 0.8**1.2)
    assert (stroke.unexplained, stroke.lacks) == (pytest.approx(late, rel=1e-5), "ages, cells")

    italy, europe = (
        one(rows, location=name, risk=given.CHEWING, cause=given.MOUTH) for name in ("Italy", EUROPE)
    )
    assert italy[["change", *PARTS]].isna().all()
    assert europe.unexplained == pytest.approx(-italy.from_number)
    assert europe.lacks == "exposure, places"


def test_every_rows_parts_sum_to_the_change_in_the_attributable_burden(built, marts):
    keys = ["location", "sex", "risk", "cause", "measure"]
    numbers = built.mart[built.mart.age == "All ages"].set_index([*keys, "year"]).number.unstack()
    rows = marts["decomposition"].set_index(keys).sort_index()
    assert rows.index.equals(numbers.index)
    np.testing.assert_allclose(
        rows[PARTS].sum(axis=1, skipna=False), numbers[2020] - numbers[2000], atol=1e-3
    )


def test_changes_take_their_intervals_from_paired_draws(marts):
    """Hearing loss goes from 100 (80 to 120) to 200 (190 to 210) in six cells, and half is noise's."""
    keys = {"risk": given.NOISE, "measure": "YLDs", "cause": "All causes"}
    ratios = np.array([2, 210 / 120, 190 / 80])
    people = [sum(POPULATION[cell] for cell in cells_of(["France"], year, ages=STANDARD)) for year in YEARS]
    standard = [
        sum(
            STANDARD[age] / sum(POPULATION[cell] for cell in cells_of(["France"], year, ages=[age]))
            for age in STANDARD
        )
        for year in YEARS
    ]
    for metric, age, factor in (
        ("Number", "All ages", 1),
        ("Rate", "All ages", people[0] / people[1]),
        ("Rate", "Age-standardized", standard[1] / standard[0]),
    ):
        row = one(marts["burden_change"], **keys, metric=metric, age=age)
        percent, annual = (
            row[[name, f"{name}_lower", f"{name}_upper"]].to_numpy(float)
            for name in ("percent_change", "annual_percent_change")
        )
        assert 1 + percent / 100 == pytest.approx(ratios * factor, rel=3e-3)
        assert annual == pytest.approx(100 * np.log(ratios * factor) / 20, abs=0.015)
    assert row.to_val == pytest.approx(1e5 * 200 * standard[1], rel=1e-5)
    row = one(marts["burden_change"], **keys)
    assert [row.change, row.change_lower, row.change_upper] == pytest.approx([300, 270, 330], rel=3e-3)


def test_a_change_has_no_interval_without_draws_and_no_percentage_from_below_zero(marts):
    changes = marts["burden_change"]
    row = one(changes, risk=given.NOISE, measure="YLDs", cause=given.HEARING, age="60+")
    assert row.percent_change == pytest.approx(100, rel=1e-5)
    assert row[["change_lower", "percent_change_lower"]].isna().all()
    protective = one(changes, risk="Smoking", cause=given.PARKINSON)
    assert protective.from_val < 0
    assert np.isnan(protective.percent_change)
    assert protective.change == pytest.approx(protective.to_val - protective.from_val)
    assert changes.query("age == 'Age-standardized'").metric.unique().tolist() == ["Rate"]


def test_totals_that_lack_different_things_are_not_compared(marts):
    for name, keys in (("burden_change", {"cause": "All causes"}), ("summary_exposure_change", {})):
        row = one(marts[name], location=EUROPE, risk=given.CHEWING, **keys)
        assert min(row.from_val, row.to_val) > 0
        assert not row.is_comparable
        assert row[["change", "change_lower", "percent_change", "percent_change_upper"]].isna().all()


def test_the_change_in_a_sev(marts):
    row = one(marts["summary_exposure_change"], risk=given.CHEWING, age="Age-standardized")
    found = [row.percent_change, row.percent_change_lower, row.percent_change_upper]
    assert found == pytest.approx([100 * 0.2 / 0.15, 100, 200], rel=0.01)


def test_standardised_draws_lie_apart_from_those_of_numbers(built):
    assert built.query("select distinct age from marts.attributable_draws").age.tolist() == ["All ages"]
    rows = built.query("select *, list_avg(draws) as mean from marts.standardized_draws").merge(
        built.mart[built.mart.age == "Age-standardized"]
    )
    assert len(rows) > 100
    np.testing.assert_allclose(rows["mean"], rows.rate_per_100k, rtol=1e-4)


def test_sdi_gives_the_printed_example(marts):
    """The appendix prints 0.611, but its own three indices give 0.612."""
    row = one(marts["sdi"], year=2020)
    indices = [row.fertility_index, row.education_index, row.income_index]
    assert indices == pytest.approx([0.637, 0.484, 0.744], abs=6e-4)
    assert row.sdi == pytest.approx(0.611, abs=0.002)


def test_indices_stop_at_one_and_a_supplied_sdi_comes_first(built, marts):
    italy = marts["sdi"].query("iso3 == 'ITA'").sort_values("year")
    assert italy[["sdi", "is_supplied"]].values.tolist() == [[0.45, True], [1, False]]
    assert "France, 2000" in built.warned()[faults.WARNING]
    assert "2020" not in built.warned()[faults.WARNING]


def test_quintiles_come_from_the_countries_of_a_million_people(marts):
    """With Italy's 1, the 102 countries' cut-offs are 0.401, 0.502, 0.603 and 0.704."""
    rows = marts["sdi"].query("year == 2021").set_index("iso3")
    labels = ["Low SDI", "Low-middle SDI", "Middle SDI", "High-middle SDI", "High SDI"]
    assert rows.quintile[given.LARGE].tolist() == np.repeat(labels, [21, 20, 20, 20, 20]).tolist()
    assert set(rows.quintile[given.SMALL]) == {"High SDI"}


def test_the_sdi_tables_are_as_declared(built):
    assert_parts_are_as_declared(built, "development")


@pytest.mark.parametrize("name", faults.CORRUPTIONS)
def test_a_corrupted_measure_is_caught(built, tmp_path, name):
    assert caught_in_marts(built, tmp_path, faults.CORRUPTIONS[name]) == [name]


def test_covariates_in_the_wrong_unit_are_traced_to_their_rows(tmp_path):
    checks = refused(tmp_path, covariates=faults.BAD_COVARIATES)
    assert set(checks) == set(faults.COVARIATE_FAULTS)
    for name, rows in faults.COVARIATE_FAULTS.items():
        assert_names_rows(checks[name], rows)
    assert "write 61.1 as 0.611" in checks["sdi_inputs_are_in_their_units"]
