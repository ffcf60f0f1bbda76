"""Each limit gives a refusal that names it. Those too large to reach in a test are lowered."""

import gzip

import pandas as pd
import pytest

from burdenhouse import InputError
from burdenhouse.intake import limits
from burdenhouse.study import open_study
from defaults.tables import write_sheets
from intake.reading import read, zipped
from support import write_study

HEADER, ROW = "risk,location,val\n", "BMI,PER,25\n"


def test_a_file_too_large_is_refused_before_it_is_read(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 20)
    with pytest.raises(InputError, match=r"exposure\.csv: it is past the limit of 20 bytes"):
        open_study(write_study(tmp_path, exposure=HEADER + ROW))


@pytest.mark.parametrize("name", ["a.zip", "a.csv.gz", "a.xlsx"])
def test_what_unpacks_to_far_more_than_a_table_would_is_refused(tmp_path, monkeypatch, name):
    monkeypatch.setattr(limits, "SMALL_BYTES", 10**5)
    text = HEADER + "\n" * 10**6
    content = gzip.compress(text.encode()) if name.endswith("gz") else zipped(**{"a.csv": text})
    assert "bytes unpacked" in read(tmp_path, "exposure", content, name).problem


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", HEADER + ROW * 6),
        ("a.csv", "risk,location,2018,2019,2020\n" + "BMI,PER,25,25,25\n" * 2),
        ("a.parquet", pd.DataFrame({"val": range(6)}).to_parquet()),
    ],
    ids=["long", "wide", "Parquet"],
)
def test_too_many_rows(tmp_path, monkeypatch, name, content):
    monkeypatch.setattr(limits, "ROWS", 5)
    assert "the limit of 5 rows" in read(tmp_path, "exposure", content, name).problem


def test_too_many_columns_draws_or_ragged_rows(tmp_path):
    assert "40,000 columns" in read(tmp_path, "exposure", "risk,location,val" + "," * 40_000).problem
    draws = ",".join(f"draw_{number}" for number in range(5001))
    assert "5,000 draws" in read(tmp_path, "exposure", "risk,location," + draws).problem
    assert (
        "rows 2-10002: the number of values" in read(tmp_path, "exposure", HEADER + "a,b\n" * 20_000).problem
    )


def test_a_stray_cell_in_a_workbooks_far_corner_is_refused(tmp_path):
    workbook = write_sheets(tmp_path / "a.xlsx", Data=[HEADER.strip().split(",")])
    workbook.active["ZZ100000"] = 1
    workbook.save(tmp_path / "a.xlsx")
    assert "50,000,000 cells" in read(tmp_path, "exposure", name="a.xlsx").problem


def aliases(count, width):
    lines = [f"a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * width)}]" for level in range(1, count)]
    return "\n".join(["a0: &a0 [x]", *lines])


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("#" * 1_000_001, "1,000,000 bytes"),
        ("years: " + "[" * 5000, "20 levels of nesting"),
        (aliases(30, 1), "20 levels of nesting"),
        (aliases(10, 10), "200,000 values, with aliases written out"),
        ("years: &a [*a]", "*a holds itself"),
        ("draws: 10\nseed: 1\ndraws: 20", "study.yml, line 3: the key 'draws' is also on line 1"),
        ("inputs: [{table: burden, path: a, path: b}]", "the key 'path' is also on line 1"),
        ("name: 2020-13-45", "not valid YAML"),
        ("inputs: [{table: burden, path: a, encoding: ansi-ish}]", "encoding such as utf-8"),
        ("inputs: [{table: burden, path: a, decimal: comma}]", "decimal: 'comma' is not allowed"),
    ],
    ids=range(10),
)
def test_settings_past_a_limit_or_at_odds_are_refused(tmp_path, settings, expected):
    with pytest.raises(InputError) as error:
        open_study(write_study(tmp_path, settings))
    assert expected in str(error.value)


def test_anchors_and_merges_are_read(tmp_path):
    settings = "inputs: [&first {table: exposure, path: inputs, source: null}, {<<: *first, table: pafs}]"
    study = open_study(write_study(tmp_path, settings, exposure=HEADER))
    assert [file.table for file in study.files] == ["exposure", "pafs"]
