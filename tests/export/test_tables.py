"""Tables as CSV, Parquet and xlsx, from simulated studies."""

import errno
import os

import openpyxl
import pandas as pd
import pyarrow as pa
import pytest

import random_study
from burdenhouse.export import exporting, workbook
from burdenhouse.problems import InputError
from export.exported import assert_same_rows, export, refusal
from report.reader import altered
from shared_builds import drawn_demo
from support import ESTIMATES, KEYS, run_main

TEXTS = ["=1+1", "+cmd", "@SUM(A1)", "-2 to -1", "-2", "https://example.org", "<r>x</r>", 'Côte, "d\'I"\n2']
OWN_TABLES = f"""
    create schema study;
    create table study.notes as select *
    from (values {", ".join(f"({n}, $${t}$$)" for n, t in enumerate(TEXTS))})
        as notes (number, "=text");
    create table study.odd as
        select 'inf'::double as ratio, 1 as one, 9007199254740993 as large, [1, 2] as list,
            map {{'a': 1}} as pairs, date '2020-01-02' as day, 1.50 as price;
    create table study.years (year integer, holds varchar);
    insert into study.years values (2010, 'before'), (2019, 'then'), (null, 'always');
    create table marts.sources as select 1 as mine;
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return random_study.built_by_dbt(tmp_path_factory)


@pytest.fixture(scope="module")
def own(built, tmp_path_factory):
    return altered(built, tmp_path_factory.mktemp("own"), OWN_TABLES)


@pytest.mark.parametrize("kind", ["csv", "parquet", "xlsx"])
def test_each_format_holds_the_marts_rows(built, tmp_path, kind):
    filters = ["location=fra", "location=India", "year=2019", "risk=SBP", "measure=deaths", "sex=Both"]
    export(built.folder, tmp_path, "attributable_burden", *filters, "--format", kind)
    if kind == "xlsx":
        sheets = pd.read_excel(tmp_path / "results.xlsx", sheet_name=None, engine="calamine")
        found, columns, sources = (sheets[name] for name in ("attributable_burden", "columns", "sources"))
    else:
        found = {"csv": pd.read_csv, "parquet": pd.read_parquet}[kind](
            tmp_path / f"attributable_burden.{kind}"
        )
        columns, sources = pd.read_csv(tmp_path / "columns.csv"), pd.read_csv(tmp_path / "sources.csv")
    expected = built.rows(year=2019, risk=random_study.SBP, age=None).query("iso3 in ('FRA', 'IND')")
    assert_same_rows(found, expected, KEYS, [*ESTIMATES, "is_complete"])
    assert list(found) == list(built.mart) == list(columns.column)
    assert columns.description.notna().all()
    assert list(found.age.unique()) == ["All ages", "15-49", "50-69", "70+", "Age-standardized"]
    assert set(sources.path) == {f"inputs/{table}.csv" for table in random_study.tables()}


def test_marts_gives_all_that_have_rows_and_says_what_it_did_not_filter(tmp_path_factory, tmp_path):
    demo = drawn_demo(tmp_path_factory)
    filters = ["iso3=IND", "year=2019", "from_year=2010", "sex=Male", "measure=Deaths", "age=50-54"]
    ran = export(demo.folder, tmp_path, "marts", "audit.checks", *filters)
    readme = (tmp_path / "README.txt").read_text("utf-8")
    assert readme.startswith("SIMULATED") and "simulated" in ran.stdout
    for note in ("burden_change has no column year", "Left out, with no rows: attributable_draws"):
        assert note in readme and note in ran.stderr
    tables = {path.stem: pd.read_csv(path) for path in tmp_path.glob("*.csv") if path.stem != "columns"}
    assert {"life_tables", "risk_catalogue", "exposure_models", "audit_checks"} < tables.keys()
    assert all(table.is_simulated.all() for table in tables.values())
    draws = tables["exposure_draws"].set_index(["risk", "category"]).filter(regex=r"^draw_\d+$")
    series = tables["exposure_series"].set_index(["risk", "category"]).val
    assert draws.shape[1] == 100
    pd.testing.assert_series_equal(draws.mean(axis=1), series, rtol=1e-4, check_names=False)


def test_a_row_for_every_year_is_kept_by_a_filter_on_one(own, tmp_path):
    for name, value, holds in (("one", "2019", ["then", "always"]), ("blank", "", ["always"])):
        export(own, tmp_path / name, "study.years", f"year={value}")
        assert list(pd.read_csv(tmp_path / name / "study_years.csv").holds) == holds


def test_text_is_never_a_formula(own, tmp_path):
    for kind in ("csv", "parquet", "xlsx"):
        export(own, tmp_path / kind, "study.notes", "study.odd", "sources", "--format", kind)
    marked = [f"'{text}" for text in TEXTS[:4]] + TEXTS[4:]
    assert list(pd.read_csv(tmp_path / "csv" / "study_notes.csv")["'=text"]) == marked
    assert list(pd.read_parquet(tmp_path / "parquet" / "study_notes.parquet")["=text"]) == TEXTS
    book = openpyxl.load_workbook(tmp_path / "xlsx" / "results.xlsx")
    cells = book["study_notes"]["B"]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [
        (text, "s", None) for text in ("=text", *TEXTS)
    ]
    odd = ["inf", 1, "9007199254740993", "[1, 2]", '{"a": 1}', "2020-01-02", 1.5]
    assert [cell.value for cell in book["study_odd"][2]] == odd
    # An analyst's table does not take the place of the list of sources.
    assert list(pd.read_csv(tmp_path / "csv" / "sources_.csv")) == ["mine"]
    assert "sha256" in pd.read_csv(tmp_path / "csv" / "sources.csv")


def test_excels_limits_never_cut_a_table(own, tmp_path, monkeypatch):
    assert workbook.MOST_ROWS + 1 == 2**20
    monkeypatch.setattr(workbook, "MOST_ROWS", len(TEXTS) - 1)
    assert "study_notes: 8 rows" in refusal(own, tmp_path / "out", "study.notes", "--format", "xlsx")
    assert "more rows than a spreadsheet holds" in export(own, tmp_path / "out", "study.notes").stderr
    assert len(pd.read_csv(tmp_path / "out" / "study_notes.csv")) == len(TEXTS)
    for rows, fault in ((["x" * 32_768], "long, row 2: a cell holds at most"), (TEXTS, "long: 8 rows")):
        with pytest.raises(InputError, match=fault):
            workbook.write_workbook(tmp_path / "a.xlsx", [], [("long", [pa.table({"a": rows})])], tmp_path)


@pytest.mark.parametrize(
    ("arguments", "fault"),
    [
        (["exposur"], "nothing called 'exposur' to export. Nearest known: 'exposure'"),
        (["exposure", "contry=FRA"], "has a column 'contry'"),
        (["exposure", "location=FRA", "location=Itly"], "no row has location='Itly'. Nearest known: 'Italy'"),
        (["burden", "year=2010", "year=2019.4"], "no row has year='2019.4'"),
        (["burden", "location=x' or '1'='1"], "no row has location="),
        (["burden", "location=FRA", "iso3=IND"], "no row of burden meets all the filters"),
        (["avoidable_burden"], "this study has no rows of avoidable_burden"),
        (["gather", "year=2019"], "cover the whole study"),
    ],
)
def test_a_slip_is_refused_and_nothing_is_written(built, tmp_path, arguments, fault):
    assert fault in refusal(built.folder, tmp_path / "out", *arguments)


def test_nothing_is_ever_replaced(own, tmp_path):
    for _ in range(2):
        assert run_main("export", own, "tmrel").returncode == 0
    first, second = ((own / "exports" / number / "tmrel.csv").read_bytes() for number in "12")
    assert first == second
    (tmp_path / "tmrel.csv").write_text("mine")
    assert "not an empty folder" in refusal(own, tmp_path, "tmrel")
    assert "not an empty folder" in refusal(own, tmp_path / "tmrel.csv", "tmrel")
    assert (tmp_path / "tmrel.csv").read_text() == "mine"
    assert "the next build would read" in refusal(own, own / "inputs", "tmrel")


@pytest.mark.parametrize(("number", "status", "output"), [(errno.ENOSPC, 1, "."), (errno.EACCES, 2, "new")])
def test_a_failed_write_leaves_nothing(built, tmp_path, monkeypatch, number, status, output):
    def fail(path, batches):
        path.write_text("half")
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(exporting, "write_file", fail)
    ran = run_main("export", built.folder, "tmrel", "--output", tmp_path / output)
    assert ran.returncode == status and os.strerror(number) in ran.stderr
    assert not list(tmp_path.iterdir())
