"""The report's file, and what a large study gives up. No browser is needed."""

import errno
import os
from pathlib import Path

import duckdb
import pyarrow as pa
import pytest

from burdenhouse.report import contents, cuts, page
from burdenhouse.report.packing import pack
from burdenhouse.report.scope import key_years
from burdenhouse.report.tables import Table
from report.reader import altered
from shared_builds import clean_stoves
from support import run_main


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    return altered(clean_stoves(tmp_path_factory), tmp_path_factory.mktemp("reported"))


@pytest.fixture
def quick(monkeypatch):
    monkeypatch.setattr(page, "make_report", lambda *_: page.Report("new", False, []))


def test_the_same_warehouse_gives_the_same_file_with_its_licences(study, tmp_path):
    before = (study / "warehouse.duckdb").stat().st_mtime_ns
    ran = run_main("report", study)
    assert ran.returncode == 0 and str(study / "report.html") in ran.stdout and "simulated" in ran.stdout
    assert "too large" not in ran.stderr
    run_main("report", study, "--output", tmp_path / "again.html")
    written = (study / "report.html").read_bytes()
    assert written == (tmp_path / "again.html").read_bytes()
    assert (study / "warehouse.duckdb").stat().st_mtime_ns == before
    for notice in (b"Observable, Inc.", b"Mike Bostock", b"SIL OPEN FONT LICENSE", b"Natural Earth"):
        assert notice in written.partition(b'<template id="licences">')[2].partition(b"</template>")[0]


@pytest.mark.parametrize(
    ("output", "fault"),
    [("warehouse.duckdb", "not the name of an HTML file"), ("nowhere/report.html", "folder does not exist")],
)
def test_a_bad_output_is_refused(study, output, fault):
    before = {path: path.stat().st_size for path in study.iterdir()}
    ran = run_main("report", study, "--output", study / output)
    assert ran.returncode == 2 and fault in ran.stderr and output in ran.stderr
    assert {path: path.stat().st_size for path in study.iterdir()} == before


def test_a_study_must_be_built_first(tmp_path):
    ran = run_main("report", tmp_path)
    assert ran.returncode == 2 and "burdenhouse build" in ran.stderr
    assert not list(tmp_path.iterdir())


def test_a_warehouse_that_lacks_a_table_must_be_built_again(tmp_path_factory, tmp_path):
    folder = altered(clean_stoves(tmp_path_factory), tmp_path, "drop table intermediate.int_mart_labels")
    for command in ("report", "trace", "export"):
        ran = run_main(command, folder)
        assert ran.returncode == 2 and "int_mart_labels" in ran.stderr and "--force" in ran.stderr, command


@pytest.mark.parametrize(("number", "status"), [(errno.ENOSPC, 1), (errno.EACCES, 2)])
def test_a_failed_write_leaves_the_last_report(study, tmp_path, monkeypatch, quick, number, status):
    def fail(path, content):
        path.write_text("half")
        raise OSError(number, os.strerror(number))

    (tmp_path / "report.html").write_text("old")
    monkeypatch.setattr(Path, "write_bytes", fail)
    ran = run_main("report", study, "--output", tmp_path / "report.html")
    assert ran.returncode == status and os.strerror(number) in ran.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_the_order_of_rows_does_not_change_a_packed_table():
    table = pa.table({"risk": ["b", None, "a", "a"], "val": [1.0, 2.0, 4.0, 3.0]})
    assert pack(table) == pack(table.take([3, 1, 0, 2])) != pack(table.slice(1))


def test_key_years_are_the_ends_and_even_steps_between():
    assert key_years(range(1990, 2021)) == [1990, 2000, 2010, 2020]
    assert key_years([1990, 2016, 2017, 2018, 2019]) == [1990, 2016, 2019]
    assert key_years([2000, 2019]) == [2000, 2019]


@pytest.mark.parametrize(
    ("room", "limits"),
    [
        (90_000, []),
        (40_000, ["no intervals"]),
        (18_000, ["no intervals", "only risks down to level 2"]),
        (10_000, ["no intervals", "only risks down to level 1"]),
        (1_000, ["left out"]),
    ],
)
def test_cuts_are_made_in_turn_until_the_tables_fit(monkeypatch, room, limits):
    """6,000 rows of three random numbers, which take about 3 characters each. A quarter are at each level."""
    numbers = ", ".join(
        f"hash(id + {at}) / 2^64 as {name}" for at, name in ((0, "val"), (7000, "lower"), (14000, "upper"))
    )
    query = f"select id % 4 as risk_level, 'Both' as sex, {numbers} from range(6000) as ids (id)"
    steps = (cuts.BOTH_SEXES, cuts.NO_BOUNDS, cuts.risks_to(2), cuts.risks_to(1))
    large = Table("large", "Large", query, "risk_level", "val", "lower upper", steps)
    small = Table("small", "Small", "select 1 as id, 0.5 as val", "id", "val")
    empty = Table("empty", "Empty", "select 1 as id, 0.5 as val where false", "id", "val")
    monkeypatch.setattr(contents, "TABLES", (large, small, empty))
    with duckdb.connect() as connection:
        found = contents.read_contents(connection, room)
    assert [content.limits({}) for content in found] == [limits, []]
    assert sum(len(text) for content in found for text in content.parts.values()) <= room
