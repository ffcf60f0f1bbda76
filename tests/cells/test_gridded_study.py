"""Each country of `gridded_study.py`, worked by hand or by a few plain lines beside the build."""

import numpy as np
import pytest
from scipy import stats

from benchmarks.cells import rerun
from burdenhouse.warehouse.reading import open_warehouse
from cells import gridded_study as study
from cells.gridded_study import (
    AMBIENT,
    COLD,
    COPD,
    HEART,
    HEAT,
    HOUSEHOLD,
    LUNGS,
    OZONE,
    PM,
    STROKE,
    TEMPERATURE,
)
from distributions import lognormal
from support import Built, assert_names_rows, assert_parts_are_as_declared, write_study

CENTRAL = "(select 0 as draws, 1 as seed)"
# One for each sex at all ages, and one for both sexes from 5.
RIVAL_TMRELS = """(
    select tmrel.* replace (bands.sex as sex, bands.start as age_start) from staging.stg_tmrel as tmrel,
    (values ('Male', 0), ('Female', 0), ('Both', 5)) as bands (sex, start)
)"""
CELL_LEVELS, CELL_SHARES = np.array([3, 20, 50]), np.array([0.25, 0.25, 0.5])


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    tables = dict(study.TABLES)
    cells = tables.pop("grid_cells").astype({"cell": str})
    folder = write_study(tmp_path_factory.mktemp("gridded"), study.SETTINGS, **tables)
    cells.to_parquet(folder / "inputs" / "grid_cells.parquet", index=False)
    return Built(folder)


def run_again(built, model="int_grid_results", **changes):
    with open_warehouse(built.folder) as connection:
        return rerun(connection, model, **changes)


def paf(built, iso3, risk, cause=HEART, sex="Female", age="60-64"):
    return built.row(iso3=iso3, risk=risk, cause=cause, sex=sex, age=age).paf


def pm_risk(level):
    return np.interp(np.maximum(level, 5), *study.CURVE) / 1.1


def assert_split(built, iso3, whole, ambient, household):
    parts = [whole, *(whole * dose / (ambient + household) for dose in (ambient, household))]
    assert [paf(built, iso3, risk) for risk in (PM, AMBIENT, HOUSEHOLD)] == pytest.approx(parts, rel=1e-4)


def test_pafs_are_averaged_and_not_exposures(built):
    # The mean, 27.5 ppb, is under the TMREL.
    assert paf(built, "PER", OZONE, COPD) == pytest.approx(0.25 * (1 - 1 / 1.1**2))


def test_a_risk_of_the_studys_own_can_have_cells(built):
    assert paf(built, "PER", "Noise") == pytest.approx(0.5 * (1 - 1 / 1.2**2))


def test_a_place_without_cells_keeps_its_generic_paf(built):
    assert paf(built, "BOL", OZONE, COPD) == pytest.approx(1 - 1 / 1.1)
    assert_split(built, "BOL", 1 - 1.1 / (0.5 * 1.4 + 0.5 * 1.7), 20, 15)


def test_ambient_and_household_share_each_cells_curve(built):
    risks = 0.75 * np.array([1.1, 1.4, 1.7]) + 0.25 * np.array([1.826, 1.86, 1.92])
    assert_split(built, "CHL", CELL_SHARES @ (1 - 1.1 / risks), 30.75, 27.5)


def test_ambient_bands_are_pooled_as_for_a_generic_paf(built):
    risk = 0.8 * (1.1 + 1.7) / 2 + 0.2 * (1.4 + 1.73) / 2
    assert_split(built, "COL", 1 - 1.1 / risk, 27.5, 3)


def test_an_ambient_spread_is_integrated_as_for_a_generic_paf(built):
    levels = lognormal(20, 8).ppf(np.linspace(0.001, 0.999, 100_001))
    assert_split(built, "ECU", 1 - 1 / np.mean((pm_risk(levels) + pm_risk(levels + 30)) / 2), 20, 15)


def test_the_mean_of_the_cells_replaces_a_supplied_mean(built):
    found = built.query(
        f"select distinct val, mechanism from marts.exposure where iso3 = 'CHL' and risk = '{AMBIENT}'"
    )
    assert found.values.tolist() == [[pytest.approx(30.75), "grid_cells"]]


@pytest.mark.parametrize(("risk", "cause"), [(AMBIENT, HEART), (OZONE, COPD)])
def test_bins_give_the_paf_of_every_cell_near_the_tmrel(built, risk, cause):
    cells = study.MANY_CELLS[risk]
    scores = stats.norm.ppf((np.arange(study.DRAWS) + 0.5) / study.DRAWS)
    levels = cells.val.to_numpy()[:, None] + np.outer((cells.upper - cells.val) / 1.959964, scores)
    risks = pm_risk(levels) if risk == AMBIENT else 1.1 ** (np.maximum(levels - 30, 0) / 10)
    draws = np.average(1 - 1 / risks, axis=0, weights=cells.population)
    row = built.row(iso3="BRA", risk=risk, cause=cause, sex="Male", age="60-64")
    assert row.paf == pytest.approx(draws.mean(), rel=5e-4)
    assert row.paf_upper == pytest.approx(np.quantile(draws, 0.975), rel=0.03)


@pytest.mark.parametrize(
    ("sex", "age", "ratio"), [("Female", "60-64", 1), ("Male", "60-64", 0.64), ("Male", "0-4", 0.85)]
)
def test_fuels_are_mapped_to_levels_by_income_sex_and_age(built, sex, age, ratio):
    wood, coal = ratio * np.exp(5.34 - 0.37 - 0.68 - 0.000293 * 4000 + np.array([1.99, 1.66]))
    risks = 0.6 * pm_risk(CELL_LEVELS) + 0.3 * pm_risk(CELL_LEVELS + wood) + 0.1 * pm_risk(CELL_LEVELS + coal)
    dose = 0.3 * wood + 0.1 * coal
    expected = CELL_SHARES @ (1 - 1 / risks) * dose / (dose + 30.75)

    ids = built.query(
        "select place_year_id, group_id, risk_id, cause_id"
        " from intermediate.int_place_years, intermediate.int_groups, staging.stg_risks, staging.stg_causes"
        f" where iso3 = 'PER' and int_groups.sex = '{sex}' and age = '{age}'"
        f" and risk = '{HOUSEHOLD}' and cause = '{LUNGS}'"
    ).iloc[0]
    rows = run_again(built, stg_draw_settings=CENTRAL)
    rows = rows[(rows.place_year_id == ids.place_year_id) & (rows.risk_id == ids.risk_id)]
    rows = rows[[ids.group_id in groups for groups in rows.group_ids]]
    assert rows[rows.kind == "exposure"].set_index("category").level.to_dict() == pytest.approx(
        {"wood": wood, "coal": coal}
    )
    assert [
        row.val for row in rows.itertuples() if row.kind == "paf" and ids.cause_id in row.cause_ids
    ] == pytest.approx([expected])

    drawn = built.row(iso3="PER", risk=HOUSEHOLD, cause=LUNGS, sex=sex, age=age)
    assert drawn.paf_lower < 0.9 * expected < 1.1 * expected < drawn.paf_upper


def test_cataract_stays_generic(built):
    assert paf(built, "PER", HOUSEHOLD, "Cataract") == pytest.approx(1 - 1 / (1 + 0.4 * 1.5))
    assert paf(built, "PRY", HOUSEHOLD, "Cataract") == pytest.approx(1 - 1 / (1 + 0.5 * 1.5))


def test_a_missing_input_is_named_and_is_no_zero(built):
    for iso3, risks in {
        "ARG": (PM, AMBIENT, HOUSEHOLD, HEAT, COLD, TEMPERATURE),
        "PRY": (PM, AMBIENT),
    }.items():
        assert np.isnan([paf(built, iso3, risk) for risk in risks]).all()
    rows = built.query("select distinct message from intermediate.int_cells_results where kind = 'missing'")
    assert set(rows.message) == {
        *(f"exposure to {risk}" for risk in (AMBIENT, OZONE, "Noise")),
        "a `level` for each fuel, or the covariate `LDI_pc`",
        "`daily_temperatures`",
    }


def test_heat_and_cold_from_person_days(built):
    # By deaths, the lowest risk is at 10 °C in the cool zone and at 20 °C in the warm one.
    heat, cold = 0.25 * 0.225 / 1.225, 0.25 * 0.3 / 1.3 + 0.5 * 0.2 / 1.2
    assert [paf(built, "PER", risk) for risk in (HEAT, COLD, TEMPERATURE)] == pytest.approx(
        [heat, cold, heat + cold]
    )
    tmrels = built.query(
        "select distinct val from marts.exposure where iso3 = 'PER' and risk like 'Minimum-%'"
    )
    assert tmrels.val.tolist() == [15]


def test_cold_protects_from_drowning(built):
    assert paf(built, "PER", COLD, "Drowning") == pytest.approx(0.25 * -0.5 + 0.5 * -0.2)


def test_a_cells_zone_is_nearest_to_the_mean_of_its_days(built):
    # The hill's mean is 11 °C and the coast's 24 °C. Stroke's surface holds for its subtype.
    assert paf(built, "CHL", COLD, STROKE) == pytest.approx(0.1 / 1.1 / 8 + 0.05 / 1.05 * 3 / 8, rel=1e-5)
    assert paf(built, "CHL", HEAT, STROKE) == pytest.approx(0.07 / 1.07 / 8 + 0.2 / 1.2 * 3 / 8, rel=1e-5)
    warned = built.warned()
    assert_names_rows(warned["annual_means_are_near_a_zone"], "inputs/daily_temperatures.csv, row 366")
    assert "past the end of their zone's curves" in warned["mechanisms_need_no_fallback"]


def test_a_supplied_tmrel_replaces_the_minimum(built):
    assert [paf(built, "BOL", risk) for risk in (HEAT, COLD)] == pytest.approx([0, 1 / 1.05 - 1], rel=1e-5)


def test_the_tmrel_follows_the_places_deaths(built):
    # With 100 times the drownings, the coldest day is the safest.
    drownings = "(select * replace (val * if(val = 20, 100, 1) as val) from intermediate.int_burden_cells)"
    rows = run_again(built, "int_temperature_results", int_burden_cells=drownings, stg_draw_settings=CENTRAL)
    assert set(rows[rows.kind == "exposure"].val) == {0}
    assert rows.message.str.contains("all days are heat").any()


def test_every_cell_has_a_fate(built):
    unused = "no burden in its place and year, or nobody lives there"
    assert built.fates("grid_cells") == {"used": len(study.TABLES["grid_cells"]) - 2, unused: 2}
    assert built.fates("daily_temperatures") == {"used": 724}
    assert built.fates("temperature_risks") == {"used": 24}


def test_the_order_of_rows_changes_nothing(built):
    for model, bins in {
        "int_grid_results": "int_grid_bins",
        "int_temperature_results": "int_temperature_bins",
    }.items():
        first, second = (
            run_again(built, model, **{bins: f"(from intermediate.{bins} order by record_id {order})"})
            for order in ("asc", "desc")
        )
        assert first[["val", "lower", "upper"]].equals(second[["val", "lower", "upper"]])


def changed(relation, columns):
    return {relation.partition(".")[2]: f"(select * replace ({columns}) from {relation})"}


def fuels_as(**categories):
    cases = " ".join(f"when '{old}' then '{new}'" for old, new in categories.items())
    renamed = ", ".join(f"case {key} {cases} else {key} end as {key}" for key in ("category", "category_key"))
    return changed("intermediate.int_quantities", renamed)


def risk_id(risk):
    return f"(select risk_id from staging.stg_risks where risk = '{risk}')"


@pytest.mark.parametrize(
    ("changes", "kind", "words"),
    [
        (changed("intermediate.int_incomes", "ln(val) as val"), "fault", "an income is under 50"),
        (changed("intermediate.int_incomes", "1 as rival_record_id"), "fault", "two incomes"),
        (changed("intermediate.int_grid_bins", "val * 1000 as val"), "fault", "above a million"),
        (changed("intermediate.int_grid_bins", "val * 1000 as val"), "note", "past the end of a curve"),
        (
            changed("intermediate.int_grid_bins", f"{risk_id(HOUSEHOLD)} as risk_id"),
            "fault",
            "cannot have cells",
        ),
        (changed("intermediate.int_grid_bins", f"{risk_id('Smoking')} as risk_id"), "note", "but no curve"),
        (changed("intermediate.int_risk_functions", "-per as per"), "note", "sign of `per`"),
        ({"stg_tmrel": "(from staging.stg_tmrel limit 0)"}, "fault", "no TMREL"),
        ({"stg_tmrel": RIVAL_TMRELS}, "fault", "none is the most specific"),
        (changed("intermediate.int_pairs", f"{risk_id(AMBIENT)} as risk_id"), "fault", "both a shared curve"),
        (fuels_as(coal="peat"), "fault", "'peat' has no usable level"),
        (fuels_as(coal="solid fuel"), "fault", "count twice"),
        (fuels_as(coal="solid fuel"), "note", "takes that of wood"),
    ],
)
def test_a_slip_is_reported(built, changes, kind, words):
    rows = run_again(built, stg_draw_settings=CENTRAL, **changes)
    assert any(words in message for message in rows[rows.kind == kind].message)


def test_a_surface_beside_relative_risks_is_refused(built):
    pairs = changed("intermediate.int_pairs", f"{risk_id(HEAT)} as risk_id")
    rows = run_again(built, "int_temperature_results", **pairs)
    assert rows[rows.kind == "fault"].message.str.startswith(HEART).tolist() == [True]


def test_mapped_fuels_need_no_cells(built):
    peru_id = "(select location_id from staging.stg_locations where iso3 = 'PER')"
    moved = f"if(val = 999, {peru_id}, location_id) as location_id, if(val = 999, 20, val) as val"
    (means,) = changed("intermediate.int_quantities", moved).values()
    peru = "(from intermediate.int_mechanism_places where location = 'Peru')"
    no_cells = "(from intermediate.int_grid_bins limit 0)"
    rows = run_again(
        built,
        stg_draw_settings=CENTRAL,
        int_grid_bins=no_cells,
        int_quantities=means,
        int_mechanism_places=peru,
    )
    wood, coal = np.exp(5.34 - 0.37 - 0.68 - 0.000293 * 4000 + np.array([1.99, 1.66]))
    womens = 1 - 1 / (0.6 * pm_risk(20) + 0.3 * pm_risk(20 + wood) + 0.1 * pm_risk(20 + coal))
    assert rows[rows.kind == "paf"].val.max() == pytest.approx(womens)


def test_a_study_with_its_own_levels_and_no_cells_is_left_generic(built):
    levelled = changed(
        "intermediate.int_quantities", "if(category is null, null, coalesce(level, 50)) as level"
    )
    rows = run_again(built, int_grid_bins="(from intermediate.int_grid_bins limit 0)", **levelled)
    assert rows.kind.tolist() == ["used"]


def test_the_part_is_as_declared(built):
    assert_parts_are_as_declared(built, "cells")
