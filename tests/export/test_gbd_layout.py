"""The GBD Results Tool's layout, from simulated studies, against its real downloads."""

import zipfile

import pandas as pd
import pytest

import random_study
from burdenhouse.export import gbd
from burdenhouse.export.build import Build
from burdenhouse.intake.age_names import age_name
from burdenhouse.intake.labels import read_age
from burdenhouse.project import read_seed
from burdenhouse.warehouse.reading import open_warehouse
from export.exported import assert_same_rows, export
from intake.reading import read
from report.reader import altered
from shared_builds import drawn_demo
from support import KEYS, SHARED, needs_real_data, run_main

BOUNDED = ["val", "lower", "upper"]
CELL = ["location", "year", "sex", "age_start", "age_end"]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return random_study.built_by_dbt(tmp_path_factory)


@pytest.fixture(scope="module")
def folder(built, tmp_path_factory):
    folder = tmp_path_factory.mktemp("gbd")
    export(built.folder, folder, "gbd", "location=FRA", "location=Global", "year=2019")
    return folder


def as_read(folder, table, name=None):
    found = read(folder, table, name=name or f"{table}.csv")
    assert not found.problems and not found.warnings
    return pd.DataFrame(found.rows).query("location == 'France' and year == 2019")


def test_our_reader_reads_the_burden_back_to_the_inputs(built, folder):
    found, keys = as_read(folder, "burden", "gbd_burden.csv"), [*CELL, "cause", "measure"]
    numbers, rates = (found[found.metric == metric].set_index(keys) for metric in ("Number", "Rate"))
    # The inputs have All causes whole, of which marts.burden has only the rest.
    assert_same_rows(numbers.reset_index(), as_read(built.folder / "inputs", "burden"), keys, BOUNDED)
    people = (1e5 * numbers[BOUNDED] / rates[BOUNDED]).stack().groupby(CELL).agg(["min", "max"])
    supplied = as_read(built.folder / "inputs", "population").eval("min = val").eval("max = val")
    assert_same_rows(people.reset_index(), supplied, CELL, ["min", "max"])


@pytest.mark.parametrize(
    ("name", "is_complete"), [("attributable", True), ("attributable_incomplete", False)]
)
def test_each_metric_is_the_marts_and_incomplete_totals_are_apart(built, folder, name, is_complete):
    found = pd.read_csv(folder / f"gbd_{name}.csv").rename(columns=lambda each: each.removesuffix("_name"))
    found = found.assign(
        risk=found.rei, age=found.age.str.removesuffix(" years"), measure=found.measure.str.split().str[0]
    )
    mart = built.mart.query(
        "location in ('France', 'Global') and year == 2019 and is_complete == @is_complete"
    )
    for metric, column in {"Number": "number", "Percent": "paf", "Rate": "rate_per_100k"}.items():
        expected = mart.rename(
            columns={column: "val", f"{column}_lower": "lower", f"{column}_upper": "upper"}
        )
        assert_same_rows(found[found.metric == metric], expected.dropna(subset="val"), KEYS, BOUNDED)
    assert found[found.metric == "Percent"].val.between(0, 1).all()
    assert ("lacks" in found) != is_complete and "is_simulated" not in found


def test_a_missing_total_keeps_a_row_and_no_value(built, tmp_path):
    change = """
        update intermediate.int_attributable_totals
        set number = null, number_lower = null, number_upper = null,
            paf_lower = null, paf_upper = null, lacks_exposure = true
    """
    filters = ["location=FRA", "year=2019", "sex=Both", "risk=Smoking", "cause_level=0", "measure=Deaths"]
    export(altered(built, tmp_path / "study", change), tmp_path / "out", "gbd", *filters)
    found = pd.read_csv(tmp_path / "out" / "gbd_attributable_incomplete.csv")
    assert list(found.metric_name) == ["Number"] * 4 + ["Rate"]
    assert found.val.isna().all() and found.lacks.str.contains("exposure").all()
    assert not (tmp_path / "out" / "gbd_attributable.csv").exists()


def test_a_study_started_from_a_simulated_export_is_simulated(tmp_path_factory, tmp_path):
    demo = drawn_demo(tmp_path_factory)
    export(demo.folder, tmp_path / "out", "gbd", "location=FRA", "year=2019", "age=50-54")
    assert all(pd.read_csv(path).is_simulated.all() for path in (tmp_path / "out").glob("gbd_*.csv"))
    ran = run_main("init", tmp_path / "again", "--from", tmp_path / "out" / "gbd_burden.csv")
    assert ran.returncode == 0 and "simulated: true" in (tmp_path / "again" / "study.yml").read_text("utf-8")


def test_every_age_band_has_a_name_that_reads_back():
    labels = [row["age"] for row in read_seed("age_groups") if row["age_start"]]
    labels += [
        "3",
        "7 days+",
        "6 months+",
        "10-100 days",
        "7 days-4 years",
        "6-59 months",
        "28 days-14 years",
    ]
    for band in map(read_age, labels):
        assert read_age(age_name(*band)) == band
    for label in ("0-6 days", "7-27 days", "28-364 days", "1-5 months", "6-11 months", "<1", "25-29", "95+"):
        assert age_name(*read_age(label)) == label


@needs_real_data
def test_the_headers_ids_and_labels_are_those_of_real_downloads(folder, tmp_path_factory):
    with zipfile.ZipFile(SHARED / "data" / "burden" / "IHME-GBD_2019_DATA-7dbf4d34-1.zip") as archive:
        real = pd.read_csv(archive.open("IHME-GBD_2019_DATA-7dbf4d34-1.csv"))
    by_risk = pd.read_csv(SHARED / "data" / "published_attributable" / "IHME-GBD_2021_DATA-4346e950-1.csv")
    ours = pd.read_csv(folder / "gbd_attributable_incomplete.csv").drop(columns="lacks")
    assert list(pd.read_csv(folder / "gbd_burden.csv")) == list(real)
    assert [name.removesuffix("_name") for name in ours if not name.endswith("_id")] == list(by_risk)
    with open_warehouse(drawn_demo(tmp_path_factory).folder) as connection:
        ages = gbd._ages(Build.held_by(connection)).to_pandas()
    assert set(by_risk.age) < set(ages.age_name)
    for kind in ("measure", "location", "sex", "age", "cause", "metric"):
        columns = [f"{kind}_id", f"{kind}_name"]
        theirs, mine = (dict(rows[columns].values) for rows in (real, ages if kind == "age" else ours))
        # GBD 2019 wrote 80-84 where later rounds write 80-84 years.
        shared = [(theirs[key], mine[key]) for key in theirs.keys() & mine.keys()]
        assert shared and all(name in (label, f"{label} years") for label, name in shared), kind
