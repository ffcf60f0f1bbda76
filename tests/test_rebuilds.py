"""Building a study again: reuse, history, failures and locks."""

import json
import os
import shutil

import pytest
import sqlalchemy
from filelock import FileLock

import burdenhouse
import random_study
from burdenhouse.warehouse.layout import Layout
from random_study import PARTITIONED
from support import Built, assert_same_mart, run_command, run_main, write_study

TOTAL = sqlalchemy.text("select sum(number) from marts.attributable_burden")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return random_study.in_partitions(tmp_path_factory)


@pytest.fixture
def folder(first, tmp_path):
    """A built study that has been moved, with its stored partitions."""
    return shutil.copytree(first.folder, tmp_path / "study")


def with_more_smoking_in_nepal():
    tables = random_study.tables()
    exposure = tables["exposure"]
    exposure.loc[
        (exposure.location == "NPL") & (exposure.category == "current"), ["val", "lower", "upper"]
    ] *= 1.5
    # Every later row moves in its file, which must not count as a change.
    return tables | {"exposure": exposure.iloc[::-1]}


def test_an_unchanged_study_is_left_alone_without_loading_dbt(folder):
    before = Layout(folder).warehouse.stat().st_mtime_ns
    command = run_command("build", folder, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert "No input, setting or version has changed since build 1" in command.stdout
    imported = {line.split("|")[-1].strip() for line in command.stderr.splitlines()}
    assert "duckdb" in imported
    assert not imported & {"dbt", "great_expectations", "scipy"}
    assert Layout(folder).warehouse.stat().st_mtime_ns == before
    assert json.loads(run_main("build", folder, "--json").stdout)["status"] == "unchanged"


def test_a_change_reuses_what_it_does_not_reach_and_gives_a_clean_builds_results(folder):
    engine = burdenhouse.connect(folder)
    with engine.connect() as reader:
        before = reader.scalar(TOTAL)
        again = Built(write_study(folder, PARTITIONED, **with_more_smoking_in_nepal()))
        assert reader.scalar(TOTAL) == pytest.approx(before, rel=1e-12)
        with engine.connect() as new_reader:
            assert new_reader.scalar(TOTAL) > before
    # Nepal, South Asia, its super-region and Global are computed again.
    assert (again.result.partitions, again.result.partitions_reused) == (10, 6)
    assert len(list(Layout(folder).cache.iterdir())) == 10
    clean = Built(folder, force=True)
    assert clean.result.partitions_reused == 0
    assert_same_mart(again.mart, clean.mart, rtol=0)


def test_a_changed_relative_risk_reaches_every_partition(folder):
    risks = random_study.tables()["relative_risks"]
    risks.loc[0, "upper"] *= 1.1
    assert Built(write_study(folder, PARTITIONED, relative_risks=risks)).result.partitions_reused == 0


@pytest.fixture(scope="module")
def after_a_failure(first, tmp_path_factory):
    """Whether a failed build left the warehouse as it was and no draft; then a build with another seed."""
    folder = shutil.copytree(first.folder, tmp_path_factory.mktemp("failure") / "study")
    layout = Layout(folder)
    published = layout.warehouse.read_bytes()
    with pytest.raises(burdenhouse.InputError, match=r"inputs/tmrel\.csv, row 2"):
        burdenhouse.build(write_study(folder, PARTITIONED, tmrel="risk,lower,upper\nSmoking,2,1"))
    left = {"the warehouse": layout.warehouse.read_bytes() == published, "a draft": layout.draft.exists()}
    (folder / "inputs" / "tmrel.csv").unlink()
    return left, Built(folder, seed=2)


def test_a_changed_seed_reaches_every_partition(first, after_a_failure):
    _, reseeded = after_a_failure
    assert reseeded.result.partitions_reused == 0
    assert (reseeded.mart.number_lower != first.mart.number_lower).mean() > 0.5


def test_a_failed_build_leaves_the_last_good_one_and_joins_its_history(first, after_a_failure):
    left, again = after_a_failure
    assert left == {"the warehouse": True, "a draft": False}
    runs = again.query(
        "select run_id, status, is_current, versions ->> 'duckdb' as duckdb from audit.runs order by 1"
    )
    assert runs.iloc[:, :3].values.tolist() == [[1, "built", False], [2, "failed", False], [3, "built", True]]
    assert runs.duckdb.str.startswith("1.").all()
    for table in ("sources", "records", "checks"):
        query = f"select * exclude (is_current) from audit.{table} where run_id = 1 order by all"
        assert len(first.query(query)) > 5
        assert again.query(query).equals(first.query(query))
    assert again.query("select name from audit.checks where run_id = 2 and not success").name.tolist() == [
        "lower_is_not_above_upper"
    ]


def test_a_warehouse_whose_history_cannot_be_read_is_not_replaced(folder):
    Layout(folder).warehouse.write_bytes(b"not a database")
    with pytest.raises(burdenhouse.InputError, match="audit history cannot be read"):
        burdenhouse.build(folder)
    assert Layout(folder).warehouse.read_bytes() == b"not a database"


def test_a_second_build_exits_with_3(folder):
    with FileLock(Layout(folder).lock):
        command = run_command("build", folder, "--json")
    assert (command.returncode, json.loads(command.stdout)["status"]) == (3, "busy")
