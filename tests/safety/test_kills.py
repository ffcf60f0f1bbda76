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
    PREBUILT,
    PREPARED,
    Analyst,
    Child,
    Command,
    fill_disk_before,
    pause_after,
    pause_before,
    run,
    wait_until,
)
from safety.tiny_study import deaths_in, headline_deaths, history, leftovers, rows, statuses

DRAFT, PUBLISHING = "burdenhouse.warehouse.draft", "burdenhouse.warehouse.publishing"
BEFORE_PUBLISHING = [(pause_before, f"{PUBLISHING}.publish")]
RENAME = "burdenhouse.warehouse.published.move_durably"


def add_note_and_crash(folder, note):
    analyst = Analyst(Layout(folder).warehouse)
    analyst.sql(f"create table if not exists notes (note integer); insert into notes values ({note})")
    analyst.kill()
    assert (folder / "warehouse.duckdb.wal").stat().st_size


BEFORE_COMPUTING = [(pause_before, f"{DRAFT}.Draft.compute")]
#: How a build gets to the start of each stage, and how many kills fall in it.
STAGES = {
    "preparing": ([(pause_before, "burdenhouse.warehouse.building.holding")], 5),
    "computing": (PREPARED + BEFORE_COMPUTING, 7),
    "publishing": (PREBUILT + BEFORE_PUBLISHING, 6),
}


def time_stages(folder):
    """The CPU seconds of each stage of a whole build."""
    build = Command("build", folder, faults=STAGES["preparing"][0] + BEFORE_COMPUTING + BEFORE_PUBLISHING)
    starts = [build.paused().cpu_seconds(), *(build.resume().paused().cpu_seconds() for _ in range(2))]
    ended = build.resume().ended()
    assert ended.status == 0
    ends = [*starts[1:], ended.cpu_seconds]
    return {stage: end - start for stage, start, end in zip(STAGES, starts, ends, strict=True)}


def was_killed(folder, moment, seconds):
    """`moment` is a share of a stage's CPU time, or else a place."""
    stage, where = moment
    if stage == "at":
        return Command("build", folder, faults=[*PREBUILT, (where, RENAME)]).paused().kill()
    # Forced, so that each has partitions to store.
    build = Command("build", folder, "--force", faults=STAGES[stage][0])
    due = build.paused().cpu_seconds() + where * seconds[stage]
    build.resume()
    wait_until(lambda: build.cpu_seconds() >= due or not build.process.is_alive())
    return build.kill()


def test_twenty_kills_at_random_moments_of_a_build_lose_nothing(changed):
    folder, notes, chance = changed, [0], random.Random(8)
    add_note_and_crash(folder, 0)
    seconds = time_stages(folder)
    moments = [
        *((stage, (step + chance.random()) / n) for stage, (_, n) in STAGES.items() for step in range(n)),
        ("at", pause_before),
        ("at", pause_after),
    ]
    assert len(moments) == 20
    chance.shuffle(moments)
    published, swaps, before = 2000, 0, history(folder)
    while moments:
        moment = moments.pop()
        notes.append(len(notes))
        deaths = 1000 if published == 2000 else 2000
        add_note_and_crash(tiny_study.write(folder, deaths), notes[-1])
        if not was_killed(folder, moment, seconds):
            moments.append((moment[0], moment[1] * 0.6))
        with open_warehouse(folder) as warehouse:
            held = deaths_in(warehouse)
            is_new = held == deaths
            assert is_new or held == published, moment
            assert headline_deaths(warehouse)[len(before[0]) + is_new] == held, moment
            assert len(statuses(warehouse)) == len(before[0]) + is_new, moment
            assert history(warehouse, len(before[0])) == before, moment
            assert rows(warehouse, "from notes order by all") == [(note,) for note in notes], moment
            if is_new:
                published, swaps, before = deaths, swaps + 1, history(warehouse)
    assert 1 <= swaps < len(notes) - 10

    deaths = 1000 if published == 2000 else 2000
    assert run("build", tiny_study.write(folder, deaths), faults=PREPARED).status == 0
    assert (deaths_in(folder), statuses(folder)) == (deaths, ["built"] * (swaps + 3))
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


def test_a_second_build_exits_with_3_and_signals_stop_the_first_cleanly(changed, prebuilt):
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
    assert headline_deaths(changed) == {1: 1000, 4: 2000}


def assert_out_of_disk(folder, step, shortcut=()):
    published = Layout(folder).warehouse.read_bytes()
    ended = run("build", folder, faults=[*shortcut, (fill_disk_before, step)])
    assert ended.status == 1, step
    assert f"There is no room to write in {folder}" in ended.stderr, ended.stderr
    assert "Traceback" not in ended.stderr
    assert Layout(folder).warehouse.read_bytes() == published
    assert not Layout(folder).draft.exists()


def test_a_full_disk_at_any_step_of_a_build_is_named_and_the_next_succeeds(changed, prepared):
    (Layout(changed).work / ".gitignore").unlink()
    assert_out_of_disk(changed, "burdenhouse.warehouse.building.holding")
    for step in ("writing", "copy_inputs", "load_inputs"):
        assert_out_of_disk(changed, f"{DRAFT}.{step}")
    for step in ("run_plan", "show_results"):
        assert_out_of_disk(changed, f"{DRAFT}.{step}", PREPARED)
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


def test_what_a_power_cut_leaves_half_written_is_not_used(changed, prepared):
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
