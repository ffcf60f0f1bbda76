"""What must hold for any study, shown on a simulated one."""

import json

import duckdb
import numpy as np
import pandas as pd
import pytest

import random_study
from burdenhouse.warehouse.layout import Layout
from random_study import AGES, AMBIENT, COPD, HOUSEHOLD, IHD, PM, SETTINGS, STROKE
from support import KEYS, Built, assert_same_mart, run_main, write_study


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return random_study.built_by_dbt(tmp_path_factory)


@pytest.fixture(scope="module")
def draws(study):
    kept = study.query("select * from marts.attributable_draws")
    return pd.DataFrame(np.stack(kept.draws), index=pd.MultiIndex.from_frame(kept[KEYS]), dtype=float)


@pytest.mark.parametrize(
    ("level", "total", "parts"),
    [
        ("sex", "Both", ["Male", "Female"]),
        ("age", "All ages", AGES),
        ("cause", "All causes", [IHD, STROKE, COPD]),
        ("cause", "Cardiovascular diseases", [IHD, STROKE]),
        ("location", "Global", ["France", "Italy", "Sweden", "India", "Nepal"]),
        ("location", "Western Europe", ["France", "Italy", "Sweden"]),
        ("measure", "DALYs", ["YLLs", "YLDs"]),
        ("risk", PM, [AMBIENT, HOUSEHOLD]),
    ],
)
def test_totals_equal_their_parts_in_every_draw(draws, level, total, parts):
    others = [key for key in KEYS if key != level]
    summed = draws[draws.index.get_level_values(level).isin(parts)].groupby(level=others).sum()
    totals = draws.xs(total, level=level).sort_index()
    assert len(totals) > 1000
    pd.testing.assert_frame_equal(totals, summed, rtol=1e-5, atol=1e-3)


def test_estimates_are_the_means_and_quantiles_of_the_draws(study, draws):
    mart = study.mart[study.mart.age != "Age-standardized"].set_index(KEYS)
    assert len(mart) == len(draws)
    values = draws.loc[mart.index].to_numpy()
    assert values.shape[1] == 40
    expected = np.column_stack([values.mean(axis=1), *np.quantile(values, [0.025, 0.975], axis=1)])
    np.testing.assert_allclose(
        mart[["number", "number_lower", "number_upper"]], expected, rtol=1e-5, atol=1e-3
    )


def test_analysts_can_take_intervals_of_their_own_sums_and_differences(study, draws):
    found = study.query("""
        with totals as (
            select year, sum_draws(draws) as draws from marts.attributable_draws
            where iso3 in ('FRA', 'IND') and sex = 'Both' and age = 'All ages'
                and risk = 'Smoking' and cause = 'All causes' and measure = 'Deaths'
            group by year
        )
        select unnest(summarise_draws(subtract_draws(later.draws, earlier.draws))),
            summarise_draws(divide_draws(later.draws, earlier.draws)).upper as ratio_upper
        from totals as later, totals as earlier where later.year = 2019 and earlier.year = 2010
    """)
    earlier, later = (
        sum(
            draws.loc[place, year, "Both", "All ages", "Smoking", "All causes", "Deaths"]
            for place in ("France", "India")
        )
        for year in (2010, 2019)
    )
    change = later - earlier
    expected = [change.mean(), *np.quantile(change, [0.025, 0.975]), np.quantile(later / earlier, 0.975)]
    np.testing.assert_allclose(found.iloc[0], expected, rtol=1e-9)


def test_shuffled_rows_give_identical_results(study, tmp_path):
    """This build is replayed and the other is dbt's own, so it also holds those two ways equal."""
    tables = {name: table.sample(frac=1, random_state=1) for name, table in random_study.tables().items()}
    assert_same_mart(Built(write_study(tmp_path, SETTINGS, **tables)).mart, study.mart, rtol=0)


def test_splitting_a_band_in_two_changes_nothing(study, tmp_path):
    def split(table, which, column, halves, share=1.0):
        parts = [table[which].assign(**{column: half}) for half in halves]
        for part in parts:
            part[part.columns.intersection(["val", "lower", "upper"])] *= share
        assert which.any()
        return pd.concat([table[~which], *parts], ignore_index=True)

    tables = random_study.tables()
    for name in ("exposure", "relative_risks"):
        tables[name] = split(tables[name], tables[name].age == "15+", "age", ["15-49", "50+"])
    for name in ("burden", "population"):
        tables[name] = split(tables[name], tables[name].age == "50-69", "age", ["50-59", "60-69"], 0.5)
    tables["exposure"] = split(
        tables["exposure"], tables["exposure"].category == "high", "category", "ab", 0.5
    )
    found = Built(write_study(tmp_path, SETTINGS, **tables)).mart

    def unsplit(mart):
        return mart[mart.age.isin(["All ages", "Age-standardized", "15-49", "70+"])].reset_index(drop=True)

    assert_same_mart(unsplit(found), unsplit(study.mart), rtol=2e-5)


def test_any_partition_size_and_choice_of_years_gives_the_same_marts(study, tmp_path_factory):
    apart = random_study.in_partitions(tmp_path_factory)
    assert (study.result.partitions, apart.result.partitions) == (2, 10)
    assert_same_mart(apart.mart, study.mart[study.mart.year == 2019].reset_index(drop=True), rtol=2e-5)


def test_dbt_alone_gives_the_same_marts_and_passes_its_tests(study):
    """Here the per-draw formulas run as SQL, on the whole study at once."""
    layout = Layout(study.folder)
    published = layout.warehouse.read_bytes()
    built = run_main("dbt", study.folder, "build", "--select", "+tag:marts", "+tag:audit")
    assert built.returncode == 0, built.stdout[-6000:]
    results = json.loads((layout.dbt / "run_results.json").read_text())["results"]
    passed = [result["unique_id"].split(".")[0] for result in results if result["status"] == "pass"]
    assert passed.count("unit_test") >= 5
    assert passed.count("test") >= 30
    with duckdb.connect(layout.sandbox / "warehouse.duckdb", read_only=True) as connection:
        mart = connection.sql("select * from marts.attributable_burden").df()
    assert_same_mart(mart.sort_values(KEYS, ignore_index=True), study.mart, rtol=5e-5)
    assert layout.warehouse.read_bytes() == published


def test_every_column_of_the_marts_and_audit_is_described(study):
    columns = study.query(
        "select table_name, column_name, comment from duckdb_columns()"
        " where schema_name in ('marts', 'audit')"
    )
    assert columns.table_name.nunique() >= 8
    assert columns[columns.comment.fillna("") == ""].empty
