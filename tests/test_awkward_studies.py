"""Tables that are each sound but meet awkwardly, where a wrong number could pass for a complete one."""

import pandas as pd
import pytest

from support import Built, write_study

COPD, GLUCOSE = "Chronic obstructive pulmonary disease", "High fasting plasma glucose"
AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
NATIONS = ["England", "Northern Ireland", "Scotland", "Wales"]
CLOT = "Ischemic stroke"
#: Only Japan's bands are narrow enough for a life table.
REGISTERED = pd.DataFrame(
    [("JPN", age) for age in (*(f"{start}-{start + 9}" for start in range(0, 70, 10)), "70+")]
    + [("KOR", age) for age in ("0-4", "5-14", "15-49", "50-69", "70+")],
    columns=["location", "age"],
).assign(year=2020, sex="Both")
#: Kenya's bands cut across those of the standard population.
KENYANS = pd.DataFrame({"age": ["0-17", "18-44", "45+"], "val": [1000, 3000, 2000]}).assign(
    location="KEN", year=2020, sex="Both"
)


def burden(location, cause, val, measure="Deaths", year=2020, sex="Both", age="All ages"):
    keys = {"location": location, "year": year, "sex": sex, "age": age, "cause": cause, "measure": measure}
    return keys | {"metric": "Number", "val": val}


@pytest.fixture(scope="module")
def places(tmp_path_factory):
    """Half of all burden is attributed. In 2019 the UK's nations have all its measures, and in 2020 not."""
    rows = [
        burden(place, COPD, val)
        for place, val in (("PER", 10_000), ("Lima", 3000), ("Cusco", 500), ("ECU", 2000))
    ]
    for year in (2019, 2020):
        rows += [burden(nation, COPD, 100, year=year) for nation in NATIONS] + [
            burden("GBR", COPD, 404, year=year)
        ]
    rows.append(burden("GBR", COPD, 8000, "DALYs"))
    rows += [burden("KEN", "Gout", 100, age=age) for age in KENYANS.age]
    tables = {
        "locations": "location,parent\nLima,PER\nCusco,PER",
        "pafs": f"risk,cause,age,val\nSmoking,{COPD},,0.5\nSmoking,Gout,18-44,0.5",
        "cause_codes": "cause,code\nAll causes,A00-Z99",
        "deaths_by_code": REGISTERED.assign(code="R99", val=20),
        "population": pd.concat([REGISTERED.assign(val=1000), KENYANS]),
    }
    return Built(write_study(tmp_path_factory.mktemp("places"), burden=pd.DataFrame(rows), **tables), draws=0)


def number(built, location, risk="Smoking", cause=COPD, year=2020, **keys):
    return built.row(location=location, year=year, risk=risk, cause=cause, **keys).number


def test_a_country_keeps_its_own_burden_beside_some_of_its_own_districts(places):
    assert [number(places, place) for place in ("Peru", "Lima", "Andean Latin America")] == [5000, 1500, 6000]
    assert "Peru" in places.warned()["places_are_sums_of_their_parts"]


def test_a_country_gives_way_to_its_built_in_divisions_only_if_they_have_all_that_it_has(places):
    assert number(places, "United Kingdom", year=2019) == 200
    assert places.fates("burden")["the places under it are used"] == 1
    assert number(places, "United Kingdom") == 202
    assert number(places, "United Kingdom", measure="DALYs") == 4000


def test_life_tables_that_nobody_asked_for_are_made_where_they_can_be_and_never_warned_of(places):
    tables = places.query("from marts.life_tables")
    assert set(tables.location) == {"Japan"}
    assert list(tables.life_expectancy) == pytest.approx([1000 / 20] * 8)
    assert "life_tables_can_be_made" not in places.warned()


@pytest.fixture(scope="module")
def pairs(tmp_path_factory):
    rows = [
        *(
            burden("PER", "Asthma", val, measure)
            for measure, val in (("Deaths", 50), ("YLLs", 900), ("YLDs", 100))
        ),
        burden("CHL", "Diabetes mellitus type 1", 50),
        burden("CHL", "Diabetes mellitus type 2", 450),
        burden("CHL", "All causes", 2000),
        burden("PER", "Diabetes mellitus", 500),
        burden("PER", "Chronic kidney disease", 100),
        burden("PER", "All causes", 5000),
        burden("PER", "Cervical cancer", 1000),
        burden("PER", "Opioid use disorders", 100),
        *(burden("PER", COPD, 1000, year=year) for year in (2019, 2020)),
        *(
            burden("PER", cause, 100, measure, 2019, sex, age)
            for cause, measure in ((CLOT, "Deaths"), (CLOT, "YLDs"), ("Liver cancer", "Deaths"))
            for sex in ("Male", "Female")
            for age in ("40-69", "70+")
        ),
    ]
    folder = write_study(
        tmp_path_factory.mktemp("pairs"),
        burden=pd.DataFrame(rows),
        pafs=f"""\
risk,cause,sex,measure,val
Occupational asthmagens,Asthma,,Deaths,0.1
Occupational asthmagens,Asthma,,DALYs,0.3
Drug use,Drug use disorders,,,0.6
{GLUCOSE},Chronic kidney disease,,,0.2
Lead exposure,Stroke,,,0.1
Lead exposure,{CLOT},Female,,0.3
Smoking,Liver cancer,Male,,0.4
""",
        exposure=f"""\
risk,location,year,sex,category,level,val
Smoking,PER,,Both,smoker,,0.3
Smoking,PER,,Female,smoker,,0.1
Smoking,PER,,Male,smoker,,0.5
{AMBIENT},PER,,,,,30
{HOUSEHOLD},PER,,,coal,50,0.1
{HOUSEHOLD},PER,2020,,wood,200,0.5
""",
        relative_risks=f"""\
risk,cause,sex,age,measure,category,per,val
Smoking,Cervical cancer,,,,smoker,,3
Particulate matter pollution,{COPD},,,,,10,1.05
Smoking,Stroke,,,,smoker,,2
Smoking,{CLOT},Male,40-69,mortality,smoker,,5
Smoking,Neoplasms,,,,smoker,,1.5
""",
    )
    return Built(folder, draws=0)


def test_a_paf_for_dalys_holds_for_derived_dalys(pairs):
    assert number(pairs, "Peru", "Occupational asthmagens", "Asthma", measure="DALYs") == pytest.approx(300)
    assert number(pairs, "Peru", "Occupational asthmagens", "Asthma") == pytest.approx(5)


def test_a_paf_of_one_whose_cause_is_inside_a_wider_one_marks_totals_incomplete(pairs):
    assert number(pairs, "Chile", GLUCOSE, "Diabetes mellitus") == 500
    peru = pairs.row(location="Peru", year=2020, risk=GLUCOSE, cause="All causes")
    assert (peru.number, peru.lacks) == (pytest.approx(20), "causes")


def test_a_studys_paf_for_a_parent_cause_replaces_a_built_in_one_under_it(pairs):
    assert number(pairs, "Peru", "Drug use", "Opioid use disorders") == pytest.approx(60)


def test_a_womens_cause_given_for_both_sexes_takes_womens_exposure(pairs):
    assert number(pairs, "Peru", cause="Cervical cancer") == pytest.approx(1000 * 0.2 / 1.2)


@pytest.mark.parametrize(
    ("risk", "sex", "age", "measure", "paf"),
    [
        ("Smoking", "Male", "40-69", "Deaths", 2 / 3),
        ("Smoking", "Male", "40-69", "YLDs", 0.5 / 1.5),
        ("Smoking", "Male", "70+", "Deaths", 0.5 / 1.5),
        ("Smoking", "Female", "40-69", "Deaths", 0.1 / 1.1),
        ("Lead exposure", "Female", "70+", "Deaths", 0.3),
        ("Lead exposure", "Male", "70+", "Deaths", 0.1),
    ],
)
def test_a_parent_causes_rows_hold_wherever_its_child_has_none(pairs, risk, sex, age, measure, paf):
    found = number(pairs, "Peru", risk, CLOT, 2019, sex=sex, age=age, measure=measure)
    assert found == pytest.approx(100 * paf)


def test_a_childs_pafs_that_shut_out_its_parents_relative_risks_are_pointed_out(pairs):
    message = pairs.warned()["wider_pairs_are_not_shut_out"]
    assert message.startswith("inputs/pafs.csv, row 8: ")
    assert "Smoking and Liver cancer, such as for Female, 40-69, Deaths" in message
    assert CLOT not in message


def test_a_fuel_that_is_absent_in_one_year_is_missing_and_not_zero(pairs):
    missing, known = (
        pairs.row(year=year, location="Peru", risk=HOUSEHOLD, cause=COPD) for year in (2019, 2020)
    )
    assert pd.isna(missing.number)
    assert "exposure" in missing.lacks
    assert known.number > 0


def test_rates_are_standardised_over_ages_that_the_standard_does_not_have(places):
    # The WHO standard's percentages for 0-4 to 40-44, of 100.035 in all. Ages 0-44 are pooled.
    share = sum([8.86, 8.69, 8.60, 8.47, 8.22, 7.93, 7.61, 7.15, 6.59]) / 100.035
    row = places.row(location="Kenya", risk="Smoking", cause="Gout", age="Age-standardized")
    assert row.rate_per_100k == pytest.approx(1e5 * share * 50 / 4000)
