"""Writing small studies, and reading what a build made of them."""

import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import pandas as pd
import pytest

import burdenhouse
from burdenhouse.project import ROOT
from burdenhouse.warehouse.reading import open_warehouse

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


def without_fitted_pairs(folder):
    """The plain baseline fits nothing, so it is given an example without its simulated literature."""
    (folder / "inputs" / "relative_risk_studies.csv").unlink()
    (folder / "study.yml").unlink()
    return folder


def run_command(*arguments, **options):
    command = [sys.executable, "-m", "burdenhouse", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)


class Built:
    """Builds a study, and keeps its main mart."""

    def __init__(self, folder, **options):
        self.folder = Path(folder)
        self.result = burdenhouse.build(folder, **options)
        self.mart = self.query("select * from marts.attributable_burden").sort_values(KEYS, ignore_index=True)

    def query(self, sql):
        with open_warehouse(self.folder) as connection:
            return connection.sql(sql).df()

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
