"""Any table as a plain .xlsx sheet."""

import datetime

import pytest

from defaults.tables import load, values, write_sheets
from support import write_study

HEADER = ["risk", "location", "year", "age", "val"]
ROW = ["BMI", "PER", 2019, "25-29", 27.123456789012]


def loaded(folder, **sheets):
    write_sheets(write_study(folder) / "inputs" / "exposure.XLSX", **sheets)
    return load(folder)


def test_a_sheet_is_read_at_full_precision_with_its_own_row_numbers(tmp_path):
    found = loaded(tmp_path, Data=[HEADER, ROW, [], ["Radon", 123, None, 40, 1e-7]], Empty=[])
    (warning,) = found.warnings
    assert found.problems == []
    assert "123 is Peru" in warning
    assert values(found.exposure, "row", "location", "age_start", "age_end", "val") == [
        (2, "Peru", 25, 30, 27.123456789012),
        (4, "Peru", 40, 41, 1e-7),
    ]
    assert values(found.sources, "path", "row_count") == [("inputs/exposure.XLSX", 2)]


def test_every_sheet_is_read_and_named(tmp_path):
    found = loaded(tmp_path, Men=[HEADER, ROW], Women=[HEADER, ROW, [*ROW[:4], "high"]])
    assert len(found.exposure) == 2
    assert [problem.split(":")[0] for problem in found.problems] == ["inputs/exposure.XLSX/Women, row 3"]


@pytest.mark.parametrize(
    ("age", "expected"),
    [
        ("#N/A", "row 3: a cell holds an error"),
        ('=CONCAT("25-", 29)', "row 3: a cell holds an error such as #N/A, or a formula"),
        (datetime.date(2024, 6, 11), "turned into a date"),
    ],
)
def test_a_cell_that_has_lost_its_value_is_not_taken_for_all_ages(tmp_path, age, expected):
    (problem,) = loaded(tmp_path, Data=[HEADER, ROW, [*ROW[:3], age, 27]]).problems
    assert expected in problem


def test_merged_cells_are_not_taken_for_blanks(tmp_path):
    path = write_study(tmp_path) / "inputs" / "exposure.xlsx"
    workbook = write_sheets(path, Data=[HEADER, ROW, ROW])
    workbook.active.merge_cells("D2:D3")
    workbook.save(path)
    (problem,) = load(tmp_path).problems
    assert problem.startswith("inputs/exposure.xlsx, rows 2-3: some cells are merged")


def test_an_empty_workbook_is_refused(tmp_path):
    (problem,) = loaded(tmp_path, Data=[]).problems
    assert "is empty" in problem


def test_a_broken_workbook_is_a_problem_and_no_crash(tmp_path):
    (write_study(tmp_path) / "inputs" / "exposure.xlsx").write_bytes(b"PK not a workbook")
    (problem,) = load(tmp_path).problems
    assert problem.startswith("inputs/exposure.xlsx: the file cannot be read")
