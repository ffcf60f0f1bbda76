"""Building a study again: reuse, history, failures, locks, readers and clusters."""

import json
import os
import shutil
import signal
import threading
import time

import distributed
import pytest
import sqlalchemy
from filelock import FileLock

import burdenhouse
import random_study
from burdenhouse.warehouse.layout import Layout
from support import Built, assert_same_mart, run_command, write_study

SETTINGS = "draws: 20\nyears: [2019]\npartition_size: 1\n"
TOTAL = sqlalchemy.text("select sum(number) from marts.attributable_burden")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("first") / "study", SETTINGS, **random_study.tables()))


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
    assert json.loads(run_command("build", folder, "--json").stdout)["status"] == "unchanged"


def test_a_change_reuses_what_it_does_not_reach_and_gives_a_clean_builds_results(first, folder, tmp_path):
    engine = burdenhouse.connect(folder)
    with engine.connect() as reader:
        before = reader.scalar(TOTAL)
        again = Built(write_study(folder, SETTINGS, **with_more_smoking_in_nepal()))
        assert reader.scalar(TOTAL) == pytest.approx(before, rel=1e-12)
        with engine.connect() as new_reader:
            assert new_reader.scalar(TOTAL) > before
    # Nepal, South Asia, its super-region and Global are computed again.
    assert (again.result.partitions, again.result.partitions_reused) == (10, 6)
    assert len(list(Layout(folder).cache.iterdir())) == 10
    clean = Built(write_study(tmp_path / "clean", SETTINGS, **with_more_smoking_in_nepal()))
    assert_same_mart(again.mart, clean.mart, rtol=0)


def test_a_changed_relative_risk_or_seed_reaches_every_partition(first, folder):
    risks = random_study.tables()["relative_risks"]
    risks.loc[0, "upper"] *= 1.1
    assert Built(write_study(folder, SETTINGS, relative_risks=risks)).result.partitions_reused == 0
    reseeded = Built(folder, seed=2)
    assert reseeded.result.partitions_reused == 0
    assert (reseeded.mart.number_lower != first.mart.number_lower).mean() > 0.5


def test_a_failed_build_leaves_the_last_good_one_and_joins_its_history(first, folder):
    published = Layout(folder).warehouse.read_bytes()
    write_study(folder, SETTINGS, tmrel="risk,lower,upper\nSmoking,2,1")
    with pytest.raises(burdenhouse.InputError, match=r"inputs/tmrel\.csv, row 2"):
        burdenhouse.build(folder)
    assert Layout(folder).warehouse.read_bytes() == published
    assert not Layout(folder).draft.exists()

    again = Built(write_study(folder, SETTINGS, tmrel="risk,lower,upper\nSmoking,1,2"))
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


def test_connect_is_read_only_and_can_reflect(first):
    engine = burdenhouse.connect(first.folder)
    columns = sqlalchemy.inspect(engine).get_columns("attributable_burden", schema="marts")
    assert {"number", "paf_upper", "is_complete"} <= {column["name"] for column in columns}
    with engine.connect() as connection, pytest.raises(sqlalchemy.exc.DBAPIError, match="read-only"):
        connection.execute(sqlalchemy.text("delete from marts.exposure"))


def test_sql_prints_a_table_or_csv_and_explains_a_bad_query(first):
    query = "select iso3, 1.0 / 3 as third from marts.exposure where iso3 = 'NPL' limit 1"
    assert run_command("sql", first.folder, query).stdout.split()[-2:] == ["NPL", "0.333333"]
    assert run_command("sql", first.folder, query, "--csv").stdout == "iso3,third\nNPL,0.3333333333333333\n"
    wrong = run_command("sql", first.folder, "select numbr from marts.attributable_burden")
    assert wrong.returncode == 2
    assert '"number"' in wrong.stderr
    assert "Traceback" not in wrong.stderr


def test_workers_give_the_same_marts(first, folder):
    on_workers = Built(folder, workers=2, force=True)
    assert on_workers.result.partitions_reused == 0
    assert_same_mart(on_workers.mart, first.mart, rtol=1e-6)


def test_a_cluster_that_loses_a_worker_midway_gives_the_same_marts(first, tmp_path):
    folder = write_study(tmp_path / "study", SETTINGS, **random_study.tables())
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path / "dask")}
    killed = []
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        pids = client.run(os.getpid)

        def kill_a_busy_worker():
            deadline = time.monotonic() + 300
            while not killed and time.monotonic() < deadline:
                busy = [worker for worker, tasks in client.processing().items() if tasks]
                if busy and any(Layout(folder).cache.glob("draft_*")):
                    os.kill(pids[busy[0]], signal.SIGKILL)
                    killed.append(busy[0])
                time.sleep(0.01)

        killer = threading.Thread(target=kill_a_busy_worker, daemon=True)
        killer.start()
        built = Built(folder, scheduler=cluster.scheduler_address)
        assert killed
        assert killed[0] not in client.nthreads()
    assert_same_mart(built.mart, first.mart, rtol=1e-6)
    assert len(list(Layout(folder).cache.iterdir())) == built.result.partitions
