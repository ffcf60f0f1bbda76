"""Encodings, delimiters, packing, and what lies around a table."""

import gzip
import io

import pandas as pd
import pytest

from defaults.tables import write_sheets
from intake.reading import read, zipped

HEADER = "risk,location,year,val\n"
BODY = "BMI,Côte d'Ivoire,2019,24.5\nBMI,Peru,2020,27.25\n"
CLEAN = HEADER + BODY
VALUES = [("Côte d'Ivoire", 2019, 24.5), ("Peru", 2020, 27.25)]


def values(found):
    return found.of("location", "year", "val")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
def test_known_names_read_alike_in_any_encoding(tmp_path, encoding):
    found = read(tmp_path, "exposure", CLEAN.encode(encoding))
    assert (values(found), found.warnings) == (VALUES, [])


def test_a_chinese_code_page_is_found_by_the_names_that_it_spells(tmp_path):
    text = HEADER + "BMI,Türkiye,2019,27\nBMI,Tōkyō,2019,23\nBMI,Yucatán,2019,28\n"
    assert read(tmp_path, "exposure", text.encode("gbk")).of("location") == ["Türkiye", "Tōkyō", "Yucatán"]


def test_a_guess_that_spells_a_name_of_the_users_is_told(tmp_path):
    found = read(tmp_path, "locations", "location,parent\nCañete,Peru".encode("cp1252"))
    assert found.of("location") == ["Cañete"]
    assert "'Cañete' in windows-1252, or 'Cańete' in windows-1250" in found.warning


@pytest.mark.parametrize(
    ("name", "encoding"), [("Москва", "cp1251"), ("Łódź", "cp1250"), ("北京", "gbk"), ("Αθήνα", "cp1253")]
)
def test_another_script_needs_its_encoding_named(tmp_path, name, encoding):
    content = f"location,parent\n{name},Global".encode(encoding)
    assert "its code page is unclear" in read(tmp_path, "locations", content).problem
    assert read(tmp_path, "locations", content, encoding=encoding).of("location") == [name]


def test_a_stray_byte_in_utf8_is_named_by_its_row(tmp_path):
    content = CLEAN.encode() + b"BMI,Per\xfa,2021,27\n"
    assert read(tmp_path, "exposure", content).problem.startswith("a.csv, row 4: the text is not all UTF-8")


def test_a_wrong_encoding_is_a_problem_and_no_crash(tmp_path):
    assert "not all ASCII" in read(tmp_path, "exposure", CLEAN, encoding="ascii").problem


@pytest.mark.parametrize(
    "text",
    [
        *(CLEAN.replace(",", delimiter) for delimiter in (";", "\t", "|", " , ", "\xa0;")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", ",\n", ",,\n", "\n\n", "\n,,,\n")),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "\n\n" + CLEAN.upper(),
        CLEAN.replace(",", ",,"),
        HEADER.replace("\n", ",,\n") + BODY,
        CLEAN.replace(",Peru,", ', "Peru",'),
        CLEAN + "\x1a",
        CLEAN.replace("Peru", "Peru\0"),
    ],
)
def test_delimiters_spaces_and_empty_rows_and_columns_change_nothing(tmp_path, text):
    found = read(tmp_path, "exposure", text)
    assert (values(found), found.warnings) == (VALUES, [])


def test_titles_and_notes_are_told_and_the_rows_keep_their_numbers(tmp_path):
    text = (
        f'Mean BMI; adults; by year\nExported,2024\n\n{CLEAN}\nSource: WHO, 2020\n"Rounded, as printed",,,\n'
    )
    found = read(tmp_path, "exposure", text)
    assert found.of("row", "val") == [(5, 24.5), (6, 27.25)]
    assert [f"row {number}:" in found.warning for number in (1, 2, 8, 9)] == [True] * 4
    assert found.sources[0]["row_count"] == 2


@pytest.mark.parametrize(
    "last",
    [
        "BMI,Chile,20",
        "High body-mass index,Chi",
        "High body-mass index,,,",
        "All of them,,,51.75",
        "High bo,Peru,1",
    ],
)
def test_a_cut_or_unfinished_last_row_is_no_note(tmp_path, last):
    found = read(tmp_path, "exposure", CLEAN + last)
    assert found.problems
    assert all(problem.startswith("a.csv, row 4: ") for problem in found.problems)


def test_a_row_that_starts_like_a_note_is_still_data(tmp_path):
    found = read(tmp_path, "locations", "location,parent\nNorth,Peru\nSource: of the Nile,Uganda")
    assert found.of("location") == ["North", "Source: of the Nile"]


def test_a_second_table_does_not_make_a_title_of_the_first(tmp_path):
    found = read(tmp_path, "exposure", CLEAN + "\nrisk,location,year,val,sd\nBMI,Chile,2019,28,4\n")
    assert found.problem.startswith("a.csv, rows 5-6: the number of values differs")


def packed(ending, folder):
    frame = pd.read_csv(io.StringIO(CLEAN))
    if ending in ("xlsx", "xlsm"):
        write_sheets(folder / "packed.xlsx", Data=[list(frame), *frame.to_numpy().tolist()])
        return (folder / "packed.xlsx").read_bytes()
    return {"parquet": frame.to_parquet(), "csv.gz": gzip.compress(CLEAN.encode("cp1252"))}.get(ending, CLEAN)


@pytest.mark.parametrize("ending", ["xlsx", "xlsm", "parquet", "csv.gz", "txt"])
def test_every_format_reads_alike(tmp_path, ending):
    assert values(read(tmp_path, "exposure", packed(ending, tmp_path), f"a.{ending.upper()}")) == VALUES


@pytest.mark.parametrize("ending", ["xlsx", "parquet", "csv", "txt"])
def test_every_format_reads_alike_from_a_zip(tmp_path, ending):
    content = zipped(**{f"data/a.{ending}": packed(ending, tmp_path)})
    assert values(read(tmp_path, "exposure", content, "a.zip")) == VALUES


def test_a_workbook_may_have_a_merged_title_and_a_sheet_of_notes(tmp_path):
    rows = [
        ["Mean BMI"],
        [],
        [None, "risk", "location", "val"],
        [None, "BMI", "PER", 27],
        [],
        ["Source: a survey"],
    ]
    workbook = write_sheets(tmp_path / "a.xlsx", Notes=[["About these data"]], Data=rows)
    workbook["Data"].merge_cells("A1:D1")
    workbook["Data"].merge_cells("A6:D6")
    workbook.save(tmp_path / "a.xlsx")
    found = read(tmp_path, "exposure", name="a.xlsx")
    assert found.of("row", "val") == [(4, 27)]
    assert "a.xlsx/Notes" in found.warnings[-1]


def test_a_sheet_of_data_with_a_wrong_header_is_not_passed_over(tmp_path):
    write_sheets(tmp_path / "a.xlsx", Men=[["risk", "location", "val"]], Women=[["risk", "location", "vl"]])
    assert "Women, row 1: the column 'val' is missing" in read(tmp_path, "exposure", name="a.xlsx").problem


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("a.csv", zipped(a=CLEAN), "not a text file"),
        ("a.csv.gz", gzip.compress(CLEAN.encode())[:-12], "cannot be read"),
        ("a.csv.gz", CLEAN, "cannot be read"),
        ("a.parquet", CLEAN, "cannot be read"),
        ("a.zip", zipped(**{"a.pdf": "%PDF"}), "holds no CSV"),
    ],
    ids=range(5),
)
def test_a_damaged_or_misnamed_file_is_named(tmp_path, name, content, expected):
    assert expected in read(tmp_path, "exposure", content, name).problem


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_is_told_and_not_read(tmp_path, state):
    header = ["risk", "location", "val"]
    workbook = write_sheets(
        tmp_path / "a.xlsx", New=[header, ["BMI", "PER", 27]], Old=[header, ["BMI", "CHL", 25], ["#N/A"]]
    )
    workbook["Old"].sheet_state = state
    workbook.save(tmp_path / "a.xlsx")
    found = read(tmp_path, "exposure", name="a.xlsx")
    assert found.of("val") == [27]
    assert "hidden sheets are not read.\n    a.xlsx/Old" in found.warning


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("location,,val\nPeru,,27\nChile,Male,28", "column 2 has 'Male' in row 3"),
        ("location,2019,,2020,\nPeru,26,25,27,", "column 3 has '25' in row 2"),
        ("location,val,\nPeru,25,7", "column 3 has '7' in row 2"),
        (",location,val\nMale,Peru,25", "column 1 has 'Male' in row 2"),
        (",location,val\n2019,Peru,25", "column 1 has '2019' in row 2"),
    ],
)
def test_values_under_no_header_are_told(tmp_path, text, expected):
    assert expected in read(tmp_path, "exposure", text, constants={"risk": "BMI"}).warning


def test_the_row_numbers_of_pandas_are_harmless(tmp_path):
    found = read(tmp_path, "exposure", pd.read_csv(io.StringIO(CLEAN)).to_csv())
    assert (values(found), found.warnings) == (VALUES, [])
