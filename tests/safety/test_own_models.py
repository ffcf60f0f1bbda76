"""A study's own dbt models, and users' text in folders, names, the console and CSV."""

import csv
import hashlib
import io
import shutil
import textwrap

import pytest

import burdenhouse
from burdenhouse.study import open_study
from burdenhouse.warehouse.fingerprint import read_contents, refuse_changed_data
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.study_models import StudyModels
from replay import Replay, with_descriptions
from safety import tiny_study
from safety.processes import PREPARED, Command, as_analyst, pause_before, run
from safety.tiny_study import COPD, HEADER, burden_row, deaths_in, leftovers, rows

ODD_FOLDER = "#1 O'Brien's \"étude\" {{ 1 | nope }} {% if %} [ab]* 100%41 year=1 [red]"
DISTRICTS = {
    "O'Brien {{ 1/0 }}": 100,
    "=1+1": 200,
    "[/bold] :smile: {% raw %}": 300,
    "'); drop table x; --": 400,
}
MODELS = {
    "districts.sql": f"""
        select location, number from {{{{ ref('attributable_burden') }}}}
        where risk = 'Smoking' and cause = '{COPD}' and sex = 'Both' and age = 'All ages'
            and location_level = 4
    """,
    "more/doubled.py": """
        def model(dbt, session):
            return dbt.ref("districts").project("location, 2 * number as doubled")
    """,
    "builds.sql": "{{ config(materialized='view', schema='marts', tags='staging') }} from {{ ref('runs') }}",
    "models.yml": """
        models:
          - name: districts
            description: Simulated deaths by district.
            columns:
              - {name: location, data_tests: [not_null]}
              - name: number
                data_tests: [{accepted_values: {arguments: {values: [25]}, config: {severity: warn}}}]
    """,
}


def write_models(folder, models):
    for name, text in models.items():
        (folder / "models" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "models" / name).write_text(textwrap.dedent(text), encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    """A whole warehouse, with all its tables. dbt itself builds the study's models, in the odd folder."""
    folder = write_models(tiny_study.write(tmp_path_factory.mktemp("odd") / ODD_FOLDER, 0), MODELS)
    (folder / "study.yml").write_text(tiny_study.SETTINGS.replace("name: Simulated\n", ""))
    (folder / "inputs" / "burden.csv").write_text(
        HEADER + "".join(burden_row(deaths, name) for name, deaths in DISTRICTS.items())
    )
    (folder / "inputs" / "locations.csv").write_text(
        "location,parent\n" + "".join(f"{name},PER\n" for name in DISTRICTS)
    )
    with with_descriptions():
        return folder, burdenhouse.build(folder)


def test_sql_and_python_models_are_built_on_the_marts_with_their_yaml(odd):
    folder, result = odd
    assert dict(rows(folder, "from study.doubled")) == {name: 2 * 0.25 * n for name, n in DISTRICTS.items()}
    assert rows(folder, "select run_id, study from marts.builds") == [(1, ODD_FOLDER)]
    described = rows(folder, "select comment from duckdb_tables() where table_name = 'districts'")
    assert described == [("Simulated deaths by district.",)]
    assert "models/models.yml: the test accepted_values_districts_number__25 failed" in "".join(
        result.warnings
    )
    assert dict(rows(folder, "select path, sha256 from audit.model_files")) == {
        f"models/{name}": hashlib.sha256((folder / "models" / name).read_bytes()).hexdigest()
        for name in MODELS
    }
    assert burdenhouse.build(folder).status == "unchanged"


def test_each_file_of_the_models_counts_in_the_fingerprint(tmp_path):
    folder = tiny_study.write(tmp_path, 1000)

    def fingerprint(models):
        return read_contents(open_study(write_models(folder, models))).fingerprint

    without = fingerprint({})
    assert fingerprint({"README.md": "Notes", ".districts.sql": "", "fit.rds": ""}) == without
    changes = [MODELS, *({name: text + "#"} for name, text in MODELS.items())]
    changes += [{"more/weights.csv": "1"}, {"more/weights.csv": "2"}]
    assert len({without, *map(fingerprint, changes)}) == len(changes) + 1
    assert fingerprint({}) == fingerprint({"more/__pycache__/a.pyc": "", "builds.sql~": ""})


def test_a_models_data_file_that_changes_during_a_build_is_refused(tmp_path):
    folder = write_models(tiny_study.write(tmp_path, 1000), {"a.sql": "select 1", "weights.csv": "1"})
    contents = read_contents(open_study(folder))
    refuse_changed_data(write_models(folder, {"a.sql": "select 2"}), contents)
    with pytest.raises(burdenhouse.InputError, match=r"models/weights\.csv: the file changed"):
        refuse_changed_data(write_models(folder, {"weights.csv": "2"}), contents)


def test_linked_folders_of_models_are_followed_and_a_link_to_nothing_is_refused(tmp_path):
    folder = write_models(tiny_study.write(tmp_path / "study", 1000), {"a.sql": "select 1"})
    team = write_models(tmp_path / "team", {"b.sql": "select 2"}) / "models"
    (folder / "models" / "team").symlink_to(team)
    (team / "circle").symlink_to(folder / "models")
    assert read_contents(open_study(folder)).models == {
        "models/a.sql": "select 1",
        "models/team/b.sql": "select 2",
    }
    shutil.rmtree(team)
    with pytest.raises(burdenhouse.InputError, match="models/team: the file cannot be opened"):
        read_contents(open_study(folder))


def test_a_removed_models_table_goes_and_an_analysts_beside_it_stays(odd, waiting):
    shutil.copyfile(Layout(odd[0]).warehouse, Layout(waiting).warehouse)
    with as_analyst(waiting) as connection:
        connection.execute("create table study.mine as select 1; comment on table study.districts is 'Mine'")
    warnings = "".join(burdenhouse.build(waiting).warnings)
    query = "select name from (show all tables) where schema = 'study' or name = 'builds'"
    assert rows(waiting, query) == [("mine",)]
    assert "your comment on study.districts does not fit the new build" in warnings
    assert "_yours" not in warnings


def faults_in(folder, models):
    """What StudyModels makes of the files, on the warehouse in `folder`."""
    layout = Layout(write_models(folder, models))
    with pytest.raises(burdenhouse.InputError) as error:
        own = StudyModels(read_contents(open_study(folder)).models, layout, layout.warehouse)
        own.parse(Replay(layout, layout.warehouse, 0).models())
        own.build(lambda done, total: None)
    return {problem.place: str(problem) for problem in error.value.problems}


@pytest.mark.parametrize(
    ("models", "expected"),
    [
        (
            {"a.sql": "from {{ ref('int_bands') }}", "b.sql": "select 1"},
            {"a.sql": "'int_bands' which was not found"},
        ),
        ({"a.sql": "select 1", "in/a.yml": "models: ["}, {"in/a.yml": "Syntax error"}),
        ({"Exposure.sql": "select 1"}, {"Exposure.sql": "own tables has this name"}),
        (
            {"a.sql": "from {{ ref('checks') }}", "b.sql": "{{ config(schema='raw') }} select 1"},
            {"a.sql": "Make it a view", "b.sql": "the schema raw is burdenhouse's own"},
        ),
        (
            {
                "a.sql": "select numbr from {{ ref('attributable_burden') }}",
                "b.py": "def model(dbt, session):\n    return session.sql(str(1 / 0))",
                "c.sql": "select null::integer as x",
                "c.yml": "models: [{name: c, columns: [{name: x, data_tests: [not_null]}]}]",
            },
            {"a.sql": '"numbr" not found', "b.py": "ZeroDivisionError", "c.yml": "not_null_c_x failed"},
        ),
    ],
)
def test_a_fault_in_a_model_names_its_file(changed, models, expected):
    found = faults_in(changed, models)
    assert set(found) == {f"models/{name}" for name in expected}
    for name, words in expected.items():
        assert words in found[f"models/{name}"]


def test_a_model_that_cannot_be_read_gives_status_2(changed):
    (write_models(changed, {"a.sql": ""}) / "models" / "a.sql").write_bytes("select 'é'".encode("cp1252"))
    ended = run("build", changed)
    assert (ended.status, deaths_in(changed)) == (2, 1000)
    assert "models/a.sql: the text is not UTF-8" in ended.stderr


def test_names_reach_the_console_as_they_were_written(odd):
    shown = run("sql", odd[0], "select location as \"[/x]\", chr(27) || '[2J' from study.districts").stdout
    assert all(name in shown for name in (*DISTRICTS, "[/x]", "\\x1b[2J"))
    assert "\x1b" not in shown
    assert f"{odd[0]}/none: there is no such folder" in run("build", odd[0] / "none").stderr


def test_csv_keeps_text_from_being_a_formula_and_numbers_as_they_are(odd):
    formulas = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "\t1", "\r=1", "-1\n=1"]
    texts = ["O'Brien {{ 1/0 }}", "95+", "<5", "-1.5e3", "a\r=1", 'a,"b"', "é"]
    listed = ", ".join("'" + text.replace("'", "''") + "'" for text in formulas + texts)
    ended = run("sql", odd[0], f'select unnest([{listed}]) as "=A1", -0.5::double as n', "--csv")
    assert list(csv.reader(io.StringIO(ended.stdout, newline=""))) == [
        ["'=A1", "n"],
        *([f"'{text}", "-0.5"] for text in formulas),
        *([text, "-0.5"] for text in texts),
    ]


def test_copy_gives_the_exact_text(odd, tmp_path):
    assert run("sql", odd[0], f"copy (select '=1+1' as text) to '{tmp_path}/a.csv'").status == 0
    assert (tmp_path / "a.csv").read_text() == "text\n=1+1\n"


def test_a_folder_with_a_question_mark_builds_and_is_cleared_up_after_a_kill(changed):
    with as_analyst(changed) as connection:
        connection.execute("create table notes as select 1")
    folder = changed.rename(changed.with_name("why? [a-z]*"))
    killed = Command("build", folder, faults=[(pause_before, "burdenhouse.warehouse.draft.load_inputs")])
    assert killed.paused().kill()
    elsewhere = (Layout(folder).draft / "elsewhere").resolve()
    assert (elsewhere / "warehouse.duckdb").exists()
    ended = run("build", folder, faults=PREPARED)
    assert (ended.status, deaths_in(folder), rows(folder, "from notes")) == (0, 2000, [(1,)])
    assert f"burdenhouse sql '{folder}'" in ended.stdout
    assert (leftovers(folder), elsewhere.exists()) == ([], False)
