"""Deaths, YLLs and YLDs of a small simulated study, against sums by hand."""

from unittest import mock

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from burdenhouse.intake.loader import Intake
from burdenhouse.warehouse import parts
from derived_burden import faults
from derived_burden import registered_study as given
from derived_burden.registered_study import IHD, OTITIS, URI
from replay import DirectGuard
from support import (
    Built,
    assert_names_rows,
    assert_parts_are_as_declared,
    corrupted,
    expectation,
    write_study,
)

RESPIRATORY = "Respiratory infections and tuberculosis"
URI_WEIGHT = 0.56 * 0.006 + 0.44 * 0.051
YEARS_AT_62 = (120 - 62.5) / 2


def with_modelled_prevalence(model, stand_in=parts._stand_in):
    """Fills the empty table that stands in for the disease models, which take long to fit."""
    statements = stand_in(model)
    if model.name == "int_modelled_prevalence":
        seeds = parts.ROOT / "seeds"
        statements += [
            f"insert into intermediate.int_modelled_prevalence by name select {year} as year, 'Male' as sex,"
            f" {start} as age_start, {end} as age_end, {val} as val, {lower} as lower, {upper} as upper,"
            f" (select sort_order from '{seeds / 'causes.csv'}' where cause = '{cause}') as cause_id,"
            f" (select sort_order from '{seeds / 'locations.csv'}' where iso3 = '{iso3}') as location_id"
            for iso3, year, cause, (start, end), val, lower, upper in given.MODELLED
        ]
    return statements


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with mock.patch.object(parts, "_stand_in", with_modelled_prevalence):
        return Built(write_study(tmp_path_factory.mktemp("registered"), given.SETTINGS, **given.TABLES))


@pytest.fixture(scope="module")
def cell(built):
    rows = built.query("select * from marts.burden").set_index(["iso3", "cause", "measure", "sex", "age"])
    assert rows.index.is_unique
    return lambda *keys, age="60-64": rows.loc[(*keys, "Male", age)]


def width(row):
    return row.number_upper - row.number_lower


@pytest.mark.parametrize(
    ("cause", "deaths", "is_rest"),
    [
        ("Ischemic stroke", 30 + 4 + 40, False),
        ("Stroke", 6, True),
        (IHD, 50, False),
        # GBD's list has J02, J06.9 and J36, but not J02.0.
        (URI, 2 + 1 + 2, False),
        (RESPIRATORY, 1, True),
    ],
)
def test_a_code_goes_to_the_narrowest_range(cell, cause, deaths, is_rest):
    row = cell("PER", cause, "Deaths")
    assert (row.number, row.origin, row.is_rest_of_cause) == (
        pytest.approx(deaths),
        "deaths by code",
        is_rest,
    )
    assert cell("PER", cause, "YLLs").number == pytest.approx(deaths * YEARS_AT_62)


def test_every_death_is_in_the_total_or_in_the_warning(built):
    assert built.row(iso3="PER", risk="Smoking", cause="All causes").number == pytest.approx(214 / 2)
    # Chile's thousand are in the study's places too.
    assert "9 of 1223 deaths, such as those of R99" in built.warned()["codes_have_a_cause"]


def test_infants_and_the_open_band_lose_their_own_years(cell):
    assert cell("PER", OTITIS, "YLLs", age="<1").number == pytest.approx(8 * (120 - 0.5) / 2)
    left_at_80 = quad(lambda years: np.exp(-0.001 * years - 0.08 / 0.09 * np.expm1(0.09 * years)), 0, 45)[0]
    assert cell("PER", IHD, "YLLs", age="80+").number == pytest.approx(70 * (40 - left_at_80) / 2, rel=1e-4)


def test_what_is_supplied_wins(built, cell):
    for keys, number in {(IHD, "Deaths"): 100, ("Asthma", "YLLs"): 111, ("Asthma", "YLDs"): 7}.items():
        assert (cell("CHL", *keys).number, cell("CHL", *keys).origin) == (number, "supplied")
    malaria = built.rows(iso3="CHL", risk="Smoking", cause="Malaria", measure=None).set_index("measure")
    assert malaria.total_burden.to_dict() == pytest.approx(
        {"Deaths": 2, "YLLs": 2 * YEARS_AT_62, "YLDs": 100 * 0.02, "DALYs": 99}
    )


@pytest.mark.parametrize(
    ("iso3", "cause", "ylds", "origin"),
    [
        ("PER", URI, 200_000 * 0.18 * 5 / (14 + 5 - 1) * URI_WEIGHT, "prevalence"),
        ("CHL", URI, 10_000 * URI_WEIGHT, "prevalence"),
        ("PER", OTITIS, 1000 * 0.013 + 500 * (0.8 * 0.01 + 0.2 * 0.05), "prevalence"),
        ("ECU", "Malaria", 100 * 0.02, "prevalence"),
        ("PER", "Asthma", 200_000 * 0.1 * 0.04, "modelled prevalence"),
    ],
)
def test_ylds_are_prevalence_times_weights(built, cell, iso3, cause, ylds, origin):
    assert (cell(iso3, cause, "YLDs").number, cell(iso3, cause, "YLDs").origin) == (
        pytest.approx(ylds),
        origin,
    )
    attributed = built.row(iso3=iso3, risk="Smoking", cause=cause, measure="YLDs")
    assert attributed.number == pytest.approx(ylds / 2, rel=1e-5)
    assert width(attributed) == pytest.approx(width(cell(iso3, cause, "YLDs")) / 2, rel=1e-4)


def test_modelled_prevalence_gives_no_cell_at_ages_that_cannot_have_the_cause(built):
    """Such a cell would have to fit inside a parent cause's, which GBD divides by days and months."""
    rows = built.query("from marts.burden where iso3 = 'PER' and cause = 'Asthma' and measure = 'YLDs'")
    assert rows.age.tolist() == ["60-64"]


def test_modelled_ylds_that_do_not_fit_their_parent_are_named_though_they_have_no_row(built, tmp_path):
    entry = expectation("intermediate", "causes_are_no_coarser_than_their_parent")
    change = "update intermediate.int_cause_overlaps set fits = false, part_record_id = null"
    with corrupted(built, tmp_path, change) as connection:
        problem = DirectGuard(connection, Intake())._explain(entry)
    assert "modelled prevalence gives the YLDs of a cause under Stroke" in problem.details


def test_derived_parts_add_up_to_dalys(built):
    dalys = built.row(iso3="PER", risk="Smoking", cause=URI, measure="DALYs")
    assert dalys.number == pytest.approx((5 * YEARS_AT_62 + 10_000 * URI_WEIGHT) / 2, rel=1e-5)


def test_a_life_table_leaves_a_parent_its_dalys(built):
    assert built.row(iso3="CHL", risk="Smoking", cause="Stroke", measure="DALYs").total_burden == 900 + 100
    child = built.query("from marts.burden where iso3 = 'CHL' and cause = 'Ischemic stroke'")
    assert child.measure.tolist() == ["Deaths"]


def test_intervals_of_ylds_hold_prevalence_splits_and_weights(cell):
    random = np.random.default_rng(1)

    def drawn(val, lower, upper):
        scores = random.standard_normal(200_000) / norm.ppf(0.975)
        return val + scores * np.where(scores < 0, val - lower, upper - val)

    def simulated_width(draws):
        return np.ptp(np.quantile(draws, [0.025, 0.975]))

    mild = drawn(0.56, 0.43, 0.68)
    weight = mild * drawn(0.006, 0.002, 0.012) + (1 - mild) * drawn(0.051, 0.032, 0.074)
    assert width(cell("CHL", URI, "YLDs")) == pytest.approx(simulated_width(10_000 * weight), rel=0.08)
    heart = drawn(1000, 800, 1200) * drawn(0.1, 0.08, 0.12)
    assert width(cell("PER", IHD, "YLDs")) == pytest.approx(simulated_width(heart), rel=0.08)
    assert width(cell("PER", "Asthma", "YLDs")) == pytest.approx(200_000 * 0.1 * 0.04, rel=0.02)


def test_places_share_the_draws_of_a_weight(built):
    rows = built.rows(risk="Smoking", cause=URI, measure="YLDs").set_index("location")
    assert width(rows.loc["Global"]) == pytest.approx(
        width(rows.loc["Peru"]) + width(rows.loc["Chile"]), rel=1e-4
    )


def test_totals_take_the_all_age_intervals_and_cells_keep_their_own(built):
    heart = {"iso3": "CHL", "risk": "Smoking", "cause": IHD}
    for sex, published in {"Male": 2 * 45, "Female": 2 * 54, "Both": 2 * 84}.items():
        assert 2 * width(built.row(**heart, sex=sex)) == pytest.approx(published, rel=0.06)
    own = built.row(**heart, sex="Female", age="80+")
    assert [own.number, own.number_lower, own.number_upper] == pytest.approx([50, 40, 60], rel=0.002)


def test_ylls_move_with_their_deaths(built):
    deaths, ylls = (
        built.row(iso3="CHL", risk="Smoking", cause=IHD, age="80+", measure=measure)
        for measure in ("Deaths", "YLLs")
    )
    assert width(deaths) < 0.95 * 40
    assert width(ylls) / ylls.number == pytest.approx(width(deaths) / deaths.number, rel=1e-4)


def test_without_an_all_age_interval_ages_share_one_quantile(built):
    total = built.row(iso3="CHL", risk="Smoking", cause="Asthma")
    assert 2 * width(total) == pytest.approx(4 + 20, rel=0.01)


@pytest.mark.parametrize(
    ("table", "fates"),
    [
        ("burden", {"used": 22}),
        ("reference_life_table", {"used": 24, "a duplicate, or no deaths that lack YLLs": 1}),
        (
            "deaths_by_code",
            {
                "used": 11,
                "finer rows are used": 1,
                "its code has no cause": 1,
                "other place": 1,
                "other year": 1,
            }
            | {"deaths from its cause are supplied": 1},
        ),
        (
            "cause_codes",
            {"used": 4, "a duplicate, no deaths that it applies to, or a more specific row holds": 1},
        ),
        (
            "prevalence",
            {
                "used": 7,
                "duplicate": 1,
                "other metric": 1,
                "other measure": 1,
                "YLDs of its cause are supplied": 1,
            }
            | {"the Number of the same cell is used": 1, "no severity split or disability weight": 1},
        ),
        ("severity_splits", {"used": 2, "a duplicate, or no prevalence that it applies to": 1}),
        ("disability_weights", {"used": 4, "a duplicate, or no prevalence that it applies to": 1}),
    ],
)
def test_every_row_has_its_fate(built, table, fates):
    assert built.fates(table) == fates


@pytest.mark.parametrize("name", faults.WARNINGS)
def test_a_doubtful_row_is_named(built, name):
    assert_names_rows(built.warned()[name], faults.WARNINGS[name])


def rows_at_fault(built, tmp_path, name, change):
    with corrupted(built, tmp_path, change) as connection:
        found = DirectGuard(connection, Intake())._faults(expectation("intermediate", name)).fetchall()
    return {record_id % 10**9 for record_id, *_ in found}


@pytest.mark.parametrize("change", faults.UNFIT)
def test_deaths_that_the_life_table_does_not_fit_are_found(built, tmp_path, change):
    assert rows_at_fault(built, tmp_path, "deaths_fit_the_life_table", change) == faults.UNFIT[change]


@pytest.mark.parametrize("change", faults.OUTNUMBERED)
def test_more_cases_than_people_are_found(built, tmp_path, change):
    assert (
        rows_at_fault(built, tmp_path, "cases_do_not_outnumber_people", change) == faults.OUTNUMBERED[change]
    )


def test_the_part_is_as_declared(built):
    assert_parts_are_as_declared(built, "derived_burden")
