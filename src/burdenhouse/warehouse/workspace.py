"""The study's working folder: its lock, its scratch space, and clearing up after a killed build."""

import errno
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb
from filelock import FileLock, Timeout

from burdenhouse.problems import InputError, Problem, StudyBusyError
from burdenhouse.warehouse.disk import PARTIAL, explaining_full_disk, full_disk_in, partial_of
from burdenhouse.warehouse.layout import Layout

# The study-wide models spill to disk beyond this share of the memory limit. Python needs the rest.
_DUCKDB_SHARE = 0.6
_LINK, _PREFIX = "elsewhere", "burdenhouse-draft-"
_LEFT = "undeleted_"


@contextmanager
def holding(layout: Layout) -> Iterator[None]:
    """The study's lock, which the system frees if the process dies. Workers do not inherit it."""
    with explaining_full_disk(layout.folder):
        lock = _acquire(layout)
        try:
            _clear_up(layout)
            yield
        except OSError as error:
            if error.errno not in (errno.EACCES, errno.EPERM, errno.EROFS) or not error.filename:
                raise
            rule = f"the build may not use this ({error.strerror})."
            raise InputError([Problem(str(error.filename), rule, "Ask its owner for access.")]) from None
        finally:
            lock.release()


def refuse_unwritable(*folders: Path) -> None:
    for folder in folders:
        if folder.exists() and not os.access(folder, os.W_OK | os.X_OK):
            raise _unwritable(folder, os.strerror(errno.EACCES))


@contextmanager
def scratch(layout: Layout) -> Iterator[Path]:
    """Make `layout.draft` for the length of the block, and give the folder for databases."""
    try:
        layout.draft.mkdir(exist_ok=True)
        # DuckDB takes a path with a question mark for a URL, and cannot write its log there.
        if "?" in str(layout.draft.resolve()):
            (layout.draft / _LINK).symlink_to(tempfile.mkdtemp(prefix=_PREFIX))
            yield (layout.draft / _LINK).resolve()
        else:
            yield layout.draft
    finally:
        _remove_draft(layout)


@contextmanager
def writing(database: Path, memory_bytes: int) -> Iterator[duckdb.DuckDBPyConnection]:
    """A connection to a database in the scratch space. If the block succeeds, the file is whole by itself."""
    with duckdb.connect(database) as connection:
        connection.execute("set enable_progress_bar = false")
        # Estimates have no pattern for these to find, and the search slows their storing by half.
        connection.execute("set disabled_compression_methods = 'alp,alprd'")
        limit_memory(connection, memory_bytes)
        yield connection
        # Closing would do this too, but says nothing if it fails.
        connection.execute("checkpoint")


def limit_memory(connection: duckdb.DuckDBPyConnection, memory_bytes: int) -> None:
    connection.execute("set memory_limit = ?", [f"{int(memory_bytes * _DUCKDB_SHARE)}B"])


def _acquire(layout: Layout) -> FileLock:
    lock, ignore = FileLock(layout.lock, timeout=0), layout.work / ".gitignore"
    try:
        layout.work.mkdir(exist_ok=True)
        if not ignore.exists() or not ignore.stat().st_size:
            ignore.write_text("*\n")
        lock.acquire()
    except Timeout:
        raise StudyBusyError(f"Another build holds {layout.folder}. Try again when it has ended.") from None
    except OSError as error:
        if full_disk_in(error):
            raise
        raise _unwritable(layout.folder, error.strerror) from None
    return lock


def _unwritable(folder: Path, reason: str | None) -> InputError:
    mend = (
        "A build writes there: ask its owner for access, or copy the study to somewhere that you may write."
    )
    return InputError([Problem(str(folder), f"cannot be written to ({reason}).", mend)])


def _clear_up(layout: Layout) -> None:
    _remove_draft(layout)
    for folder in (
        *layout.cache.glob("draft_*"),
        *layout.cache.glob("old_*"),
        *layout.work.glob(f"{_LEFT}*"),
    ):
        shutil.rmtree(folder, ignore_errors=True)
    if os.path.lexists(layout.draft):
        _set_draft_aside(layout)
    for path in (
        *layout.fits.glob("*.draft"),
        *layout.failed_runs.glob(f".*{PARTIAL}"),
        *layout.folder.glob(f".warehouse.*{PARTIAL}"),
        partial_of(Path(os.path.realpath(layout.warehouse))),
    ):
        with suppress(OSError):
            path.unlink()


def _set_draft_aside(layout: Layout) -> None:
    """It may be another user's, whose build was killed. Nothing in it may reach this build."""
    try:
        layout.draft.rename(layout.work / f"{_LEFT}{uuid.uuid4().hex}")
    except OSError as error:
        rule = f"an earlier build left this, and it cannot be deleted ({error.strerror})."
        raise InputError([Problem(str(layout.draft), rule, "Have its owner delete it.")]) from None


def _remove_draft(layout: Layout) -> None:
    elsewhere = (layout.draft / _LINK).resolve()
    # The link may have come with someone else's study, so only a folder like ours is deleted.
    if elsewhere.name.startswith(_PREFIX) and elsewhere.parent == Path(tempfile.gettempdir()).resolve():
        shutil.rmtree(elsewhere, ignore_errors=True)
    shutil.rmtree(layout.draft, ignore_errors=True)
