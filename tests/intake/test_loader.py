"""Files into the raw layer. Nothing here runs dbt."""

import zipfile

import duckdb
import pytest

from burdenhouse import InputError
from burdenhouse.intake.loader import load_inputs
from burdenhouse.study import open_study
from burdenhouse.warehouse.fingerprint import hash_files
from intake.reading import zipped
from support import write_study

NAMES = "measure,location,sex,age,cause,metric,year,val,upper,lower\n"
ROW = "DALYs (Disability-Adjusted Life Years),Peru,Female,25-29 years,Stroke,Rate,2019,0.4,0.5,0.3\n"
READ = ("Peru", 2019, "Female", 25, 30, "Stroke", "DALYs", "Rate", 0.4, 0.3, 0.5, None, None)


def load(folder, table="burden"):
    study = open_study(folder)
    with duckdb.connect() as connection:
        intake = load_inputs(study, hash_files(study), connection)
        return connection.sql(
            f"select * exclude (record_id) from raw.{table} order by record_id"
        ).fetchall(), intake


def problems(folder, settings="", **tables):
    return [str(problem) for problem in load(write_study(folder, settings, **tables))[1].problems]


@pytest.mark.parametrize(
    "text",
    [
        NAMES + ROW,
        "measure_id,location_id,sex_id,age_id,cause_id,metric_id,year,val,upper,lower\n2,123,2,10,494,3,2019,0.4,0.5,0.3",
        "measure_id,measure_name,location_id,location_name,sex_id,sex_name,age_group_id,age_group_name,cause_id,"
        "cause_name,metric_id,metric_name,year_id,val,upper,lower\n"
        "2,DALYs,123,Peru,2,female,10,25 to 29,494,Stroke,3,Rate,2019,4e-1,.5,0.3",
        (NAMES.upper() + ROW).replace(",", " ; ").replace("\n", "\r\n"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_download_reads_alike_by_names_ids_or_both(tmp_path, text, encoding):
    (write_study(tmp_path) / "inputs" / "burden.csv").write_bytes(text.encode(encoding))
    rows, intake = load(tmp_path)
    assert (rows, intake.problems, intake.warnings) == ([READ], [], [])


def test_a_zip_gives_each_csv_its_citation(tmp_path):
    (write_study(tmp_path) / "inputs" / "burden").mkdir()
    with zipfile.ZipFile(tmp_path / "inputs" / "burden" / "download.zip", "w") as archive:
        archive.writestr("a.csv", NAMES + ROW)
        archive.writestr("b.CSV", NAMES + ROW)
        archive.writestr(
            "citation.txt", "Use the following to cite data included in this download:\nA Network.\n2020."
        )
    rows, intake = load(tmp_path)
    assert rows == [READ, READ]
    assert [(source["path"], source["citation"], source["row_count"]) for source in intake.sources] == [
        (f"inputs/burden/download.zip/{member}", "A Network. 2020.", 1) for member in ("a.csv", "b.CSV")
    ]


def test_an_entry_renames_fills_in_and_cites_a_file_that_is_then_read_once(tmp_path):
    settings = """
        sources: {survey: {citation: A survey, licence: CC0}}
        inputs:
          - {table: exposure, path: inputs/exposure.csv, source: survey,
             columns: {location: Country, val: Mean}, constants: {risk: BMI, year: 2019}}
    """
    rows, intake = load(write_study(tmp_path, settings, exposure="Country,Mean\nPER,27"), "exposure")
    assert [row[:4] for row in rows] == [("High body-mass index", "Peru", 27, 2019)]
    assert [(source["citation"], source["licence"]) for source in intake.sources] == [("A survey", "CC0")]


def test_a_fraction_after_many_whole_numbers_keeps_its_value(tmp_path):
    rows, _ = load(write_study(tmp_path, burden=NAMES + ROW.replace("0.4", "7") * 150_000 + ROW))
    assert rows[-1] == READ


def test_row_numbers_count_empty_and_ragged_rows(tmp_path):
    found = problems(
        tmp_path, burden=NAMES + ROW + "\n" + "a note\n" + "  \n" + ROW.replace("0.4", '"1,234"')
    )
    assert [problem.split(":")[0] for problem in found] == [
        "inputs/burden.csv, row 6",
        "inputs/burden.csv, row 4",
    ]
    assert "is ambiguous, as in '1,234'" in found[0]


def test_names_and_own_members_extend_the_hierarchies(tmp_path):
    write_study(
        tmp_path,
        locations="location,parent\nSierra,PER\nHighlands,Sierra",
        names="kind,alias,name\nlocation,Georgia,GEO\ncause,CVA,Stroke",
        burden=NAMES
        + ROW.replace("Peru", "Georgia").replace("Stroke", "cva")
        + ROW.replace("Peru", "HIGHLANDS"),
    )
    rows, intake = load(tmp_path)
    assert (rows, intake.problems) == ([("Georgia", *READ[1:]), ("Highlands", *READ[1:])], [])


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        ({"burden": NAMES.replace("cause,", "cause,rei,") + ROW}, "already attributed to risks"),
        ({"burden": NAMES.replace("upper", "val") + ROW}, "two columns are headed 'val'"),
        ({"burden": NAMES + ROW.replace("0.4", "")}, "row 2: `val` is blank"),
        ({"burden": NAMES + ROW.replace("0.4", "inf")}, "row 2: `val` is not a plain number"),
        ({"burden": NAMES + ROW.replace("2019", "19")}, "row 2: '19' is not a year"),
        ({"burden": NAMES + ROW.replace("25-29 years", "6-Nov")}, "turned into a date"),
        (
            {"burden": NAMES.replace("\n", ",note\n") + ROW.replace("\n", ',"roughly\n') + ROW},
            "row 2: a quoted",
        ),
        ({"burden": ""}, "the file is empty"),
        ({"exposure": "risk,location,val,catgory\nSmoking,PER,0.2,current"}, "looks like 'category'"),
        ({"exposure": "risk,location,val,age_start\nBMI,PER,25,40"}, "a start but no end"),
        ({"exposure": "risk,location,val,age_end\nBMI,PER,25,40"}, "looks like 'age'"),
        ({"exposures": "risk,location,val"}, "unknown table 'exposures'. Nearest known: 'exposure'"),
        (
            {"locations": "location,parent\nUp,Down\nDown,Up"},
            "rows 2-3: these locations are their own ancestors",
        ),
        ({"locations": "location,parent\nTexas,Peru"}, "is built in, under 'United States of America'"),
        (
            {"locations": "location,parent\nSierra,Peru\nsierra,Chile"},
            "rows 2-3: location 'Sierra' is listed twice",
        ),
        ({"causes": "cause,parent\nMine,Strok"}, "row 2: unknown cause 'Strok'. Nearest known: 'Stroke'"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, tables, expected):
    (found,) = problems(tmp_path, **tables)
    assert found.startswith(f"inputs/{next(iter(tables))}.csv")
    assert expected in found


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("evidence: [{risk: Smokng}]", "evidence, entry 1: unknown risk 'Smokng'. Nearest known: 'Smoking'"),
        ("evidence: [{}, {risk: Drug use}]", "evidence, entry 2: `relative_risk_studies` has no rows"),
        ("evidence: [{monotonic: increasing}]", "unknown key 'monotonic'. Nearest known: 'monotone'"),
        ("evidence: [{inlier_share: 90}]", "evidence for Smoking and Gout: The setting inlier_share is 90."),
        ("evidence: [{ages: adults}]", "unknown age 'adults'"),
        ("tmrel_from_minimum: [{risk: Smoking}]", "Smoking already has a TMREL"),
    ],
)
def test_bad_evidence_settings_are_named(tmp_path, settings, expected):
    studies = "risk,cause,study_id,ln_rr,ln_rr_se\nSmoking,Gout,a,0.1,0.1"
    (found,) = problems(
        tmp_path, settings, relative_risk_studies=studies, tmrel="risk,lower,upper\nSmoking,0,0"
    )
    assert expected in found


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("burden.zip", b"PK not a zip", "cannot be read"),
        ("burden.csv", b"\0\0\1\2", "inputs/burden.csv"),
        ("burden.pdf", b"%PDF", "only CSV"),
    ],
)
def test_an_unreadable_file_is_a_problem_and_no_crash(tmp_path, name, content, expected):
    (write_study(tmp_path) / "inputs" / name).write_bytes(content)
    rows, intake = load(tmp_path)
    assert rows == []
    assert expected in str(intake.problems[0])


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ("drawz: 5", "study.yml, drawz: unknown key. Nearest known: 'draws'"),
        ("draws: -1", "study.yml, draws: -1 is not allowed"),
        ("draws: 1", "one draw gives no interval"),
        ("memory_limit: lots", "size such as 4GB"),
        ("inputs: [{table: burden}]", "study.yml, inputs, entry 1, path: this key is required"),
        ("draws: [", "not valid YAML"),
    ],
)
def test_bad_settings_are_named(tmp_path, settings, expected):
    with pytest.raises(InputError) as error:
        open_study(write_study(tmp_path, settings))
    assert expected.lower() in str(error.value).lower()


def test_study_yaml_is_read_but_never_passed_over(tmp_path):
    (write_study(tmp_path, "draws: 20") / "study.yaml").write_text("draws: 30")
    with pytest.raises(InputError, match=r"study\.yaml: the study also has study\.yml"):
        open_study(tmp_path)
    (tmp_path / "study.yml").unlink()
    assert open_study(tmp_path).settings.draws == 30


PEOPLE = "risk,location,year,val\nBMI,PER,2020,25"


def listing(folder, *entries):
    lines = "".join(f"\n  - {{table: survey_microdata, path: {entry}}}" for entry in entries)
    return open_study(write_study(folder, "sources: {a: {}, b: {}}\ninputs:" + lines, steps=PEOPLE))


def test_a_file_that_two_entries_reach_is_read_once(tmp_path):
    study = listing(tmp_path, "inputs/*.csv", "./inputs/steps.csv, source: a")
    assert ([file.source_name for file in study.files], study.problems) == (["a"], ())
    study = listing(tmp_path, "inputs/*.csv", "inputs/steps.csv, columns: {val: sbp}")
    assert (len(study.files), study.problems) == (2, ())


@pytest.mark.parametrize(
    ("second", "expected"),
    [
        ("source: b", "under two sources"),
        ("encoding: utf-8", "would count twice"),
        ("columns: {val: val}", "would count twice"),
        ("constants: {source: STEPS}", "would count twice"),
    ],
)
def test_two_entries_for_the_same_people_are_refused(tmp_path, second, expected):
    listing(tmp_path, "inputs/*.csv, source: a", f"inputs/steps.csv, {second}")
    (problem,) = load(tmp_path)[1].problems
    assert expected in problem.rule


@pytest.mark.parametrize(
    ("table", "header", "row"),
    [
        ("survey_microdata", "risk,location,year,val", "BMI,PER,2020,{}"),
        ("relative_risk_studies", "risk,cause,study_id,ln_rr,ln_rr_se,cov_a", "BMI,Gout,a,0.1,0.1,{}"),
    ],
)
def test_a_copy_in_another_format_and_order_is_refused(tmp_path, table, header, row):
    def text(*values):
        return "\n".join([header, *map(row.format, values)])

    write_study(tmp_path, **{f"{table}.a": text(25, 25, 26), f"{table}.b": text(25, 26, 26)})
    copy = zipped(**{"c.csv": text(26, 25, 25).replace(",", ";")})
    (tmp_path / "inputs" / f"{table}.c.zip").write_bytes(copy)
    (problem,) = load(tmp_path)[1].problems
    assert str(problem).startswith(
        f"inputs/{table}.c.zip/c.csv: `{table}` has the same rows from inputs/{table}.a.csv"
    )
