"""Writing small studies, and reading what a build made of them."""

import importlib
import io
import json
import os
import pickle
import re
import shutil
import subprocess
import sys
import textwrap
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from functools import lru_cache, partial
from pathlib import Path
from unittest import mock

import duckdb
import pandas as pd
import pytest
from filelock import FileLock

import burdenhouse
from burdenhouse import cli
from burdenhouse.intake.loader import Intake
from burdenhouse.project import ROOT
from burdenhouse.warehouse.expectations import load_suite
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.parts import declared_types, idle_parts
from burdenhouse.warehouse.reading import open_warehouse
from replay import Replay, SparingGuard, through_great_expectations

SHARED = ROOT.parent / "shared"
KEYS = ["location", "year", "sex", "age", "risk", "cause", "measure"]
ESTIMATES = [
    f"{name}{end}" for name in ("number", "rate_per_100k", "paf") for end in ("", "_lower", "_upper")
]

needs_real_data = pytest.mark.skipif(
    not (SHARED / "studies").is_dir() or not (SHARED / "data").is_dir(),
    reason="IHME's downloads cannot be redistributed and are not here",
)


def write_study(folder, settings="", **tables):
    """Each table is CSV text or a DataFrame."""
    (folder / "inputs").mkdir(parents=True, exist_ok=True)
    (folder / "study.yml").write_text(textwrap.dedent(settings), encoding="utf-8")
    for name, table in tables.items():
        text = textwrap.dedent(table).lstrip("\n") if isinstance(table, str) else table.to_csv(index=False)
        (folder / "inputs" / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def copy_real_study(name, folder):
    """A writable copy of the study, unedited, with the downloads where it looks for them."""
    study = folder / "studies" / name
    shutil.copytree(SHARED / "studies" / name, study, copy_function=shutil.copyfile)
    study.chmod(0o755)
    (folder / "data").symlink_to(SHARED / "data")
    return study


def code_blocks(page, language):
    """Those of a page of the manual."""
    text = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8")
    return re.findall(f"```{language}\n(.*?)```", text, re.DOTALL)


def with_nothing_to_fit(folder):
    """The demo without its simulated literature, and with its true exposure in place of its surveys."""
    for table in ("relative_risk_studies", "exposure_observations", "survey_microdata", "covariates"):
        (folder / "inputs" / f"{table}.csv").unlink()
    (folder / "study.yml").unlink()
    with (folder / "inputs" / "exposure.csv").open("a") as exposure:
        exposure.write((folder / "true_exposure.csv").read_text().partition("\n")[2])
    return folder


def run_command(*arguments, **options):
    """In a new process, where nothing is replayed."""
    command = [sys.executable, "-m", "burdenhouse", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


def run_main(*arguments):
    """As `run_command`, but in this process, which has already paid for the imports."""
    command, stdout, stderr = ["burdenhouse", *map(str, arguments)], io.StringIO(), io.StringIO()
    with (
        mock.patch.object(sys, "argv", command),
        mock.patch.object(sys, "excepthook", sys.excepthook),
        redirect_stdout(stdout),
        redirect_stderr(stderr),
        pytest.raises(SystemExit) as ended,
    ):
        cli.main()
    return subprocess.CompletedProcess(command, ended.value.code, stdout.getvalue(), stderr.getvalue())


def once(tmp_path_factory, name, make):
    """What `make(folder)` returns. It runs once in a session, however many files and workers ask for it."""
    session = tmp_path_factory.getbasetemp()
    folder = (session.parent if "PYTEST_XDIST_WORKER" in os.environ else session) / f"once_{name}"
    made = folder.with_suffix(".pickle")
    with FileLock(folder.with_suffix(".lock")):
        if not made.exists():
            shutil.rmtree(folder, ignore_errors=True)
            made.write_bytes(pickle.dumps(make(folder)))
    return pickle.loads(made.read_bytes())


def query(folder, sql):
    with open_warehouse(folder) as connection:
        return connection.sql(sql).df()


@lru_cache(maxsize=1)
def kept_open(folder, *version):
    """Opening a warehouse takes longer than most queries."""
    return open_warehouse(folder)


class Built:
    """Builds a study, and keeps its main mart: of a large one, only the rows that meet the SQL `where`."""

    def __init__(self, folder, where="true", **options):
        self.folder = Path(folder)
        self.result = burdenhouse.build(folder, **options)
        self.mart = query(folder, f"from marts.attributable_burden where {where} order by {', '.join(KEYS)}")

    def query(self, sql):
        file = Layout(self.folder).warehouse.stat()
        return kept_open(self.folder, file.st_ino, file.st_mtime_ns).sql(sql).df()

    def rows(self, **keys):
        wanted = {"sex": "Both", "age": "All ages", "measure": "Deaths"} | keys
        chosen = self.mart
        for column, value in wanted.items():
            chosen = chosen if value is None else chosen[chosen[column] == value]
        return chosen

    def row(self, **keys):
        rows = self.rows(**keys)
        assert len(rows) == 1, rows
        return rows.iloc[0]

    def fates(self, table):
        """Row counts by the reason that they were set aside, or `used`."""
        counts = self.query(
            "select coalesce(reason, fate) as fate, count(*) as rows from audit.records"
            f" where is_current and input_table = '{table}' group by all"
        )
        return dict(zip(counts.fate, counts.rows, strict=True))

    def warned(self):
        failed = self.query("select name, message from audit.checks where is_current and not success")
        return dict(zip(failed.name, failed.message, strict=True))


def assert_same_mart(found, expected, rtol):
    pd.testing.assert_frame_equal(found[[*KEYS, "lacks"]], expected[[*KEYS, "lacks"]])
    for column in ESTIMATES:
        tolerance = {"rtol": rtol, "atol": rtol * 1e-2} if rtol else {"check_exact": True}
        pd.testing.assert_series_equal(found[column], expected[column], **tolerance)


def assert_parts_are_as_declared(built, *parts):
    """The empty tables that stand in for an idle part have the columns of those that it builds."""
    declared = [model for model in models_of(built) if set(parts) & set(model.tags) and declared_types(model)]
    # A build keeps no partitioned model.
    declared = [model for model in declared if "partitioned" not in model.tags]
    assert declared
    for model in declared:
        columns = ", ".join(f'null::{kind} as "{name}"' for name, kind in declared_types(model).items())
        found, expected = (
            built.query(f"describe {query}")[["column_name", "column_type"]].values.tolist()
            for query in (f"{model.schema}.{model.name}", f"select {columns}")
        )
        assert found == expected, model.name


def failed_checks(folder):
    """The messages of the checks that failed, by name, from the failed build's own record."""
    (record,) = Layout(folder).failed_runs.iterdir()
    assert not Layout(folder).warehouse.exists()
    return {
        check["name"]: check["message"]
        for check in json.loads(record.read_text())["checks"]
        if not check["success"]
    }


def refused(folder, settings="", **tables):
    """The messages of the checks that failed, by name."""
    refusal(folder, settings, **tables)
    return failed_checks(folder)


def refusal(folder, settings="", **tables):
    """The error, with all that the user is told."""
    with pytest.raises(burdenhouse.InputError) as raised, through_great_expectations(SparingGuard):
        burdenhouse.build(write_study(folder, settings, **tables))
    return raised.value


def models_of(built):
    return Replay(Layout(built.folder), built.result.warehouse, 0).models()


def idle_relations(built):
    with open_warehouse(built.folder) as connection:
        return idle_parts(connection, models_of(built)).relations


@contextmanager
def corrupted(built, folder, change):
    """A connection to a copy of the warehouse, after the SQL `change`."""
    with duckdb.connect(shutil.copy(built.result.warehouse, folder), config={"threads": 1}) as connection:
        connection.execute(change)
        yield connection


def caught_in(layer, built, folder, change):
    """The layer's expectations that fail only once the warehouse is corrupted."""
    intake = Intake(sources=[{"path": ""}] * len(built.query("from raw.sources")))
    with (
        corrupted(built, folder, change) as connection,
        SparingGuard(connection, intake, idle_relations(built)) as guard,
    ):
        failed = [check.name for check in guard.check(layer) if not check.success]
    return [name for name in failed if name not in built.warned()]


caught_in_marts = partial(caught_in, "marts")


def expectation(layer, name):
    (entry,) = (each for each in load_suite(layer) if each["name"] == name)
    return entry


def assert_names_rows(message, place):
    """`place` is None for a fault that lies in no row."""
    assert message.startswith(place + ": ") if place else not message.startswith("inputs")


def part_faults():
    """The expectations that each part's `tests/PART/faults.py` has a failing case for."""
    parts = [path.parent.name for path in Path(__file__).parent.glob("*/faults.py")]
    return {name for part in parts for name in importlib.import_module(f"{part}.faults").NAMES}
