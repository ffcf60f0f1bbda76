"""Format versions: stored warehouses of each so far, and files from a later release."""

import json
import lzma

import pytest

import burdenhouse
from burdenhouse import settings
from burdenhouse.study import open_study
from burdenhouse.warehouse import formats
from burdenhouse.warehouse.layout import Layout
from safety.processes import as_analyst, run
from safety.shortcuts import publish_with
from safety.store_warehouse import DEATHS, STORED
from safety.tiny_study import deaths_in, headline_deaths, history, rows, statuses
from support import write_study


@pytest.mark.parametrize("version", range(formats.FORMAT + 1))
def test_a_stored_warehouse_of_each_format_opens_and_is_rebuilt_with_its_history_whole(waiting, version):
    content = lzma.decompress((STORED / f"format_{version}.duckdb.xz").read_bytes())
    Layout(waiting).warehouse.write_bytes(content)
    with as_analyst(waiting) as connection:
        assert formats.format_of(connection) == version
    before = history(waiting)
    assert (deaths_in(waiting), statuses(waiting)) == (DEATHS[-1], ["built", "failed", "built"])
    with burdenhouse.connect(waiting).connect() as connection:
        assert connection.exec_driver_sql("select bool_and(is_simulated) from audit.runs").scalar()

    result = burdenhouse.build(waiting)
    assert (result.run_id, deaths_in(waiting), history(waiting, 3)) == (4, 2000, before)
    of_the_swap = [each for each in result.warnings if each.startswith("warehouse.duckdb")]
    # Format 0 cannot tell a description that has since been reworded from an analyst's.
    assert [each for each in of_the_swap if version or "these comments" not in each] == []
    assert rows(waiting, "from history.format, marts.own_table, own_view") == [(formats.FORMAT, 42, 500)]

    assert headline_deaths(waiting) == ({1: DEATHS[0], 3: DEATHS[2]} if version else {}) | {4: 2000}
    diff = json.loads(run("diff", waiting, "--json").stdout)
    assert [each["change"] for each in diff["inputs"]] == ["changed"]
    if version:
        assert diff["results"][0]["largest_absolute"][0]["change"] == (2000 - DEATHS[2]) / 4
    else:
        assert (diff["compared"], diff["results_differ"]) == ("nothing", None)
        assert (
            "build 3 was made in a format of the warehouse whose history kept none" in diff["not_compared"][0]
        )


def test_format_0_loses_the_tables_of_parts_now_left_out_and_keeps_the_analysts_comments(changed):
    with as_analyst(changed) as connection:
        connection.execute("""
            drop table history.format; drop table history.objects;
            create table intermediate.int_disease_fates as select 1;
            create table staging.stg_shifts as select 1;
            create table reference.wiring as select 1; comment on table reference.wiring is 'Of a seed';
            create table intermediate.int_mine as select 1;
            comment on table marts.tmrel is 'Ours'; comment on column marts.exposure.val is 'My note';
        """)
    describing = "comment on table marts.tmrel is 'Ours'; comment on column marts.exposure.val is 'Also ours'"
    (warning,) = publish_with(changed, describing)
    assert warning.splitlines()[1:-1] == ["    marts.exposure.val"]
    query = "select name from (show all tables) where name similar to '.*_(fates|shifts|mine)|wiring'"
    assert rows(changed, query) == [("int_mine",)]
    query = "select comment from duckdb_columns() where (table_name, column_name) = ('exposure', 'val')"
    assert rows(changed, query) == [("My note",)]


def assert_refused_everywhere(folder, words):
    published = Layout(folder).warehouse.read_bytes()
    for command in (["build"], ["build", "--force"], ["check"], ["sql", "select 1"], ["dbt", "ls"]):
        ended = run(command[0], folder, *command[1:])
        assert (ended.status, ended.stdout) == (2, ""), command
        assert words in ended.stderr
        assert "Upgrade burdenhouse" in ended.stderr
        assert "Reading the inputs" not in ended.stderr
    with pytest.raises(burdenhouse.InputError, match=words):
        burdenhouse.connect(folder)
    assert Layout(folder).warehouse.read_bytes() == published


def test_a_newer_warehouse_is_refused(changed):
    with as_analyst(changed) as connection:
        connection.execute("update history.format set version = version + 1; drop schema audit cascade")
    assert_refused_everywhere(changed, f"a newer burdenhouse wrote this, in format {formats.FORMAT + 1}")


def test_a_newer_study_yml_is_refused_before_its_unknown_keys(changed):
    (changed / "study.yml").write_text(f"key_of_the_future: 1\nformat: {settings.FORMAT + 1}\n")
    assert_refused_everywhere(changed, "study.yml: this is for a newer burdenhouse")


def test_study_yml_without_a_format_is_in_the_first(tmp_path):
    assert (
        open_study(write_study(tmp_path, "format: 1")).settings == open_study(write_study(tmp_path)).settings
    )
    with pytest.raises(burdenhouse.InputError, match="format: 'one' is not allowed"):
        open_study(write_study(tmp_path, "format: one"))


@pytest.mark.parametrize(
    ("text", "place", "meant"),
    [
        ("formt: 1", "formt", "format"),
        ("sources: {survey: {license: CC0}}", "sources, survey, license", "licence"),
        ("sources: {inputs: {citaton: A}}", "sources, inputs, citaton", "citation"),
        ("inputs: [{table: burden, path: a, colums: {}}]", "inputs, entry 1, colums", "columns"),
        ("exposure_models: [{}, {stage_1: mixed}]", "exposure_models, entry 2, stage_1", "stage_one"),
        (
            "scenarios: [{name: a, rules: [{risk: Smoking, move: {from: a, shre: 1}}]}]",
            "scenarios, entry 1, rules, entry 1, move, shre",
            "share",
        ),
    ],
)
def test_an_unknown_key_at_any_depth_is_an_error_with_a_suggestion(tmp_path, text, place, meant):
    with pytest.raises(burdenhouse.InputError) as error:
        open_study(write_study(tmp_path, text))
    assert f"study.yml, {place}: unknown key. Nearest known: '{meant}'" in str(error.value)
