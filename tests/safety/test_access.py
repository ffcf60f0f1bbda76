"""Links, groups and permissions."""

import errno
import os
import sys
from pathlib import Path

import pytest

import burdenhouse
from burdenhouse.warehouse.disk import move_durably
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.workspace import holding
from safety.processes import PREBUILT, UNPRIVILEGED, Analyst, as_analyst, run
from safety.tiny_study import ATTRIBUTED, deaths_in, leftovers, rows, statuses

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="It uses Linux's modes and capabilities")


def another_group():
    groups = {50} if os.geteuid() == 0 else set(os.getgroups()) - {os.getegid()}
    return min(groups) if groups else pytest.skip("This user has only one group")


def access_to(path):
    return path.stat().st_gid, path.stat().st_mode & 0o777


def test_a_linked_warehouse_is_replaced_behind_its_link_and_a_link_to_nothing_is_refused(waiting):
    link, share = Layout(waiting).warehouse, waiting.parent / "share"
    share.mkdir()
    link.symlink_to(link.rename(share / "results.duckdb"))
    analyst = Analyst(link)
    analyst.sql("create table notes as select 1")
    analyst.kill()
    unmounted = share.rename(share.with_name("unmounted"))
    for use in (burdenhouse.build, burdenhouse.connect):
        with pytest.raises(burdenhouse.InputError, match=r"a link to .*results\.duckdb, which is not there"):
            use(waiting)
    unmounted.rename(share)
    (share / ".results.duckdb.partial").write_text("left by a kill")
    burdenhouse.build(waiting)
    assert (link.is_symlink(), [path.name for path in share.iterdir()]) == (True, ["results.duckdb"])
    assert Analyst(share / "results.duckdb", read_only=True).sql(ATTRIBUTED) == [(500,)]
    assert (statuses(waiting), rows(waiting, "from notes")) == (["built", "built"], [(1,)])


def test_the_waiting_file_and_the_new_warehouse_have_the_old_ones_group_and_mode(changed, prebuilt):
    layout, group = Layout(changed), another_group()
    os.chown(layout.warehouse, -1, group)
    layout.warehouse.chmod(0o640)
    with as_analyst(changed), pytest.raises(burdenhouse.StudyBusyError):
        burdenhouse.build(changed)
    assert access_to(layout.waiting) == (group, 0o640)
    burdenhouse.build(changed)
    assert (access_to(layout.warehouse), deaths_in(changed)) == ((group, 0o640), 2000)


@pytest.mark.parametrize("obstacle", ["another disk", "not in the group"])
def test_a_move_gives_nobody_more_access(tmp_path, monkeypatch, obstacle):
    old, new, group, replace = tmp_path / "old", tmp_path / "new", another_group(), Path.replace
    old.write_text("old")
    new.write_text("new")
    os.chown(old, -1, group)
    old.chmod(0o660)

    def refuse(code):
        raise OSError(code, os.strerror(code))

    if obstacle == "another disk":
        monkeypatch.setattr(Path, "replace", lambda a, b: refuse(errno.EXDEV) if a == new else replace(a, b))
    else:
        monkeypatch.setattr(os, "chown", lambda *arguments: refuse(errno.EPERM))
    move_durably(new, old)
    expected = (group, 0o660) if obstacle == "another disk" else (os.getegid(), 0o600)
    assert (old.read_text(), access_to(old)) == ("new", expected)


@pytest.mark.parametrize(
    ("name", "mode", "words"),
    [
        ("warehouse.duckdb", 0o000, "warehouse.duckdb: you may not open it (Permission denied)"),
        ("", 0o555, "study: cannot be written to"),
        (".burdenhouse/partitions", 0o555, "partitions: cannot be written to"),
    ],
)
def test_a_lack_of_permission_is_named_before_any_work(changed, name, mode, words):
    (changed / name).chmod(mode)
    ended = run("build", changed, faults=UNPRIVILEGED)
    (changed / name).chmod(0o755)
    assert (ended.status, deaths_in(changed)) == (2, 1000)
    assert words in ended.stderr
    assert not any(each in ended.stderr for each in ("Traceback", "damaged", "Reading the inputs"))


def test_any_other_refusal_by_the_system_names_its_file(changed):
    with (
        pytest.raises(burdenhouse.InputError, match="fits/a: the build may not use this"),
        holding(Layout(changed)),
    ):
        raise PermissionError(errno.EACCES, "Permission denied", "fits/a")


def test_a_draft_that_cannot_be_deleted_is_set_aside(changed):
    layout = Layout(changed)
    layout.draft.mkdir()
    (layout.draft / "warehouse.duckdb").write_text("another user's")
    layout.draft.chmod(0o555)
    assert run("build", changed, faults=UNPRIVILEGED + PREBUILT).status == 0
    assert (deaths_in(changed), leftovers(changed)) == (2000, [])
    (left,) = layout.work.glob("undeleted_*")
    left.chmod(0o755)
    assert (burdenhouse.build(changed).status, left.exists()) == ("unchanged", False)
