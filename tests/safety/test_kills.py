"""Builds that are killed, stopped, doubled or out of disk, as real processes."""

import json
import random
import signal
import sys

import psutil
import pytest

import burdenhouse
from burdenhouse.partitions.executors import Cluster
from burdenhouse.partitions.stored import FitStore
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.reading import open_warehouse
from safety import processes, tiny_study
from safety.processes import (
    Analyst,
    Child,
    Command,
    fill_disk_before,
    pause_after,
    pause_before,
    run,
    wait_until,
)
from safety.tiny_study import deaths_in, history, leftovers, rows, statuses

DRAFT, PUBLISHING = "burdenhouse.warehouse.draft", "burdenhouse.warehouse.publishing"
BEFORE_PUBLISHING = [(pause_before, f"{PUBLISHING}.publish")]
RENAME = "burdenhouse.warehouse.published.move_durably"


def add_note_and_crash(folder, note):
    analyst = Analyst(Layout(folder).warehouse)
    analyst.sql(f"create table if not exists notes (note integer); insert into notes values ({note})")
    analyst.kill()
    assert (folder / "warehouse.duckdb.wal").stat().st_size


def was_killed(folder, moment, whole, publishing):
    """`moment` is a share of the whole build's CPU time or of its publishing step's, or else a place."""
    when, where = moment
    faults = {"build": [], "publishing": BEFORE_PUBLISHING, "at": [(where, RENAME)]}[when]
    build = Command("build", folder, faults=faults)
    if when == "at":
        return build.paused().kill()
    due = where * whole if when == "build" else build.paused().cpu_seconds() + where * publishing
    if when == "publishing":
        build.resume()
    wait_until(lambda: build.cpu_seconds() >= due or not build.process.is_alive())
    return build.kill()


def test_twenty_kills_at_random_moments_of_a_build_lose_nothing(changed):
    folder, notes, chance = changed, [0], random.Random(8)
    add_note_and_crash(folder, 0)
    timed = Command("build", folder, faults=BEFORE_PUBLISHING).paused()
    computing = timed.cpu_seconds()
    whole = timed.resume().ended().cpu_seconds
    moments = [
        *(("build", (step + chance.random()) / 13) for step in range(13)),
        *(("publishing", (step + chance.random()) / 5) for step in range(5)),
        ("at", pause_before),
        ("at", pause_after),
    ]
    chance.shuffle(moments)
    deaths, published, swaps, before = 2000, 2000, 0, history(folder)
    while moments:
        moment = moments.pop()
        deaths += 4
        notes.append(deaths)
        add_note_and_crash(tiny_study.write(folder, deaths), deaths)
        if not was_killed(folder, moment, whole, whole - computing):
            moments.append((moment[0], moment[1] * 0.6))
        with open_warehouse(folder) as warehouse:
            is_new = deaths_in(warehouse) == deaths
            assert is_new or deaths_in(warehouse) == published, moment
            assert len(statuses(warehouse)) == len(before[0]) + is_new, moment
            assert history(warehouse, len(before[0])) == before, moment
            assert rows(warehouse, "from notes order by all") == [(note,) for note in notes], moment
            if is_new:
                published, swaps, before = deaths, swaps + 1, history(warehouse)
    assert 1 <= swaps < len(notes) - 10

    assert run("build", tiny_study.write(folder, 3000)).status == 0
    assert (deaths_in(folder), statuses(folder)) == (3000, ["built"] * (swaps + 3))
    assert len(rows(folder, "from notes")) == len(notes)
    assert leftovers(folder) == []


def test_a_kill_just_after_a_swap_does_not_repeat_it(waiting):
    assert Command("build", waiting, faults=[(pause_after, RENAME)]).paused().kill()
    assert Layout(waiting).waiting.exists()
    assert burdenhouse.build(waiting).status == "unchanged"
    assert (deaths_in(waiting), statuses(waiting)) == (2000, ["built", "built"])
    assert not Layout(waiting).waiting.exists()
    assert not Layout(waiting).draft.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="It reads the names of open files from /proc")
def test_the_new_file_is_synced_before_the_swap_and_its_folder_after(waiting):
    layout = Layout(waiting)
    layout.warehouse.chmod(0o660)
    ended = run("build", waiting, faults=[(processes.trace, "os.fsync"), (processes.trace, "os.replace")])
    assert [line for line in ended.stderr.splitlines() if line.startswith("trace")] == [
        f"trace fsync {layout.draft / 'warehouse.duckdb'}",
        f"trace replace {layout.warehouse}",
        f"trace fsync {waiting}",
    ]
    assert layout.warehouse.stat().st_mode & 0o777 == 0o660


def test_a_second_build_exits_with_3_and_signals_stop_the_first_cleanly(changed):
    published = Layout(changed).warehouse.read_bytes()
    for number, step in ((signal.SIGINT, "load_inputs"), (signal.SIGTERM, "idle_parts")):
        first = Command("build", changed, "--json", faults=[(pause_before, f"{DRAFT}.{step}")]).paused()
        second = run("build", changed)
        assert (second.status, Layout(changed).draft.exists()) == (3, True)
        assert "Another build holds" in second.stderr
        psutil.Process(first.pid).send_signal(number)
        ended = first.ended()
        assert (ended.status, json.loads(ended.stdout)["status"]) == (128 + number, "failed")
        assert f"Stopped by {number.name}" in ended.stderr
        assert "Traceback" not in ended.stderr
        assert not Layout(changed).draft.exists()
    assert Layout(changed).warehouse.read_bytes() == published
    burdenhouse.build(changed)
    assert rows(changed, "select status, error from audit.runs where run_id > 1 order by run_id") == [
        ("failed", "Stopped by SIGINT."),
        ("failed", "Stopped by SIGTERM."),
        ("built", None),
    ]


def assert_out_of_disk(folder, step):
    published = Layout(folder).warehouse.read_bytes()
    ended = run("build", folder, faults=[(fill_disk_before, step)])
    assert ended.status == 1, step
    assert f"There is no room to write in {folder}" in ended.stderr, ended.stderr
    assert "Traceback" not in ended.stderr
    assert Layout(folder).warehouse.read_bytes() == published
    assert not Layout(folder).draft.exists()


def test_a_full_disk_at_any_step_of_a_build_is_named_and_the_next_succeeds(changed):
    (Layout(changed).work / ".gitignore").unlink()
    assert_out_of_disk(changed, "burdenhouse.warehouse.building.holding")
    for step in ("writing", "copy_inputs", "load_inputs", "run_plan", "show_results"):
        assert_out_of_disk(changed, f"{DRAFT}.{step}")
    burdenhouse.build(changed)
    assert (deaths_in(changed), leftovers(changed)) == (2000, [])


def test_a_full_disk_at_any_step_of_a_swap_loses_nothing(waiting):
    add_note_and_crash(waiting, 1)
    for step in ("Published", "scratch", "history.put_after", "Published.copy_to", "graft"):
        assert_out_of_disk(waiting, f"{PUBLISHING}.{step}")
        assert rows(waiting, "from notes") == [(1,)]
        # The log is taken into the file, so that the later steps can be seen to change none of its bytes.
        Analyst(Layout(waiting).warehouse).close()
    burdenhouse.build(waiting)
    assert (deaths_in(waiting), rows(waiting, "from notes"), leftovers(waiting)) == (2000, [(1,)], [])


def test_the_workers_of_a_killed_build_hold_no_lock_and_leave(waiting):
    build = Child(processes.hold_with_busy_workers, waiting)
    wait_until(lambda: (waiting / "a").exists() and (waiting / "b").exists())
    workers = psutil.Process(build.pid).children()
    try:
        for worker in workers:
            worker.suspend()
        assert len(workers) >= 2
        assert run("build", waiting).status == 3
        assert build.kill()
        assert run("build", waiting).status == 0
    finally:
        for worker in workers:
            worker.resume()
    wait_until(lambda: all(map(has_left, workers)))


def has_left(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_what_a_power_cut_leaves_half_written_is_not_used(changed):
    layout = Layout(tiny_study.write(changed, 1000))
    (changed / "study.yml").write_text(
        tiny_study.SETTINGS.replace("name: Simulated", "name: Simulated again")
    )
    (estimates,) = layout.cache.glob("*/int_estimates.parquet")
    # Zeros in place of the one result leave a file that still reads.
    whole = estimates.read_bytes()
    damaged = whole.replace(b"\0\0\0\0\0\x40\x6f\x40", bytes(8)).replace(b"\0\0\x7a\x43", bytes(4))
    assert damaged != whole
    estimates.write_bytes(damaged)
    layout.failed_runs.mkdir()
    (layout.failed_runs / "2020-01-01T000000.json").write_text('{"runs": [{"sta')
    result = burdenhouse.build(changed)
    assert (result.partitions_reused, deaths_in(changed)) == (0, 1000)
    assert estimates.read_bytes() == whole
    assert "2020-01-01T000000.damaged: this record of a failed build is damaged" in result.warnings[-1]


@pytest.mark.parametrize("left", [b"", b"[1, 2", bytes(9)])
def test_a_half_written_fit_is_made_again(tmp_path, left):
    assert FitStore(tmp_path, Cluster(), 1, tmp_path).map(sorted, [[2, 1], [4, 3]]) == [[1, 2], [3, 4]]
    min(tmp_path.iterdir()).write_bytes(left)
    store = FitStore(tmp_path, Cluster(), 1, tmp_path)
    assert (store.map(sorted, [[2, 1], [4, 3]]), store.fitted) == ([[1, 2], [3, 4]], 1)


def test_files_that_change_and_change_back_during_a_build_are_recorded_as_they_were_read(changed):
    reading = f"{DRAFT}.load_inputs"
    build = Command("build", changed, faults=[(pause_before, reading), (pause_after, reading)]).paused()
    tiny_study.write(changed, 7000)
    (changed / "study.yml").write_text("draws: 9")
    (changed / "models").mkdir()
    (changed / "models" / "late.sql").write_text("not SQL")
    build.resume().paused()
    tiny_study.write(changed, 2000)
    assert build.resume().ended().status == 0
    assert (deaths_in(changed), rows(changed, "select draws from audit.runs")) == (2000, [(0,), (0,)])
    (changed / "models" / "late.sql").unlink()
    assert burdenhouse.build(changed).status == "unchanged"


def test_a_file_that_changes_between_its_hash_and_its_reading_is_refused(changed):
    build = Command("build", changed, faults=[(pause_before, f"{DRAFT}.copy_inputs")]).paused()
    tiny_study.write(changed, 7000)
    ended = build.resume().ended()
    assert (ended.status, deaths_in(changed)) == (2, 1000)
    assert "inputs/burden.csv: the file changed while it was being read" in ended.stderr
