"""Writing files so that a power cut leaves the old one or the new, and recognising a full disk."""

import errno
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from burdenhouse.problems import InputError

PARTIAL = ".partial"
# DuckDB, dbt and worker processes pass on only the system's words. The last are Windows's.
_FULL = (*map(os.strerror, (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)), "not enough space on the disk")


class DiskFullError(OSError):
    """A build ran out of room."""


def move_durably(source: Path, target: Path) -> None:
    """Put `source` in the place of `target` in one step. Its bytes reach the disk before its name does."""
    with source.open("r+b") as file:
        os.fsync(file.fileno())
    if os.name == "posix":
        with suppress(OSError):
            shutil.copymode(target, source)
    try:
        source.replace(target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        move_durably(shutil.copyfile(source, _partial(target)), target)
    sync_folder(target.parent)


def write_durably(path: Path, text: str) -> None:
    _partial(path).write_text(text, encoding="utf-8")
    move_durably(_partial(path), path)


def sync_folder(folder: Path) -> None:
    # Windows and some network file systems cannot do this for a folder.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def full_disk_in(error: object) -> str | None:
    """The system's words, if the error or message holds those for a full disk."""
    return next((words for words in _FULL if words in str(error)), None)


@contextmanager
def explaining_full_disk(folder: Path) -> Iterator[None]:
    try:
        yield
    except (InputError, DiskFullError):
        raise
    except Exception as error:
        cause: BaseException | None = error
        # What fails last may be the clearing up.
        while cause and not full_disk_in(cause):
            cause = cause.__cause__ or cause.__context__
        if cause is None:
            raise
        raise DiskFullError(
            f"There is no room to write in {folder} ({full_disk_in(cause)})."
            " The last good warehouse is untouched.\n  Free some space or raise the quota, and build again."
        ) from error


def _partial(path: Path) -> Path:
    return path.with_name(f".{path.name}{PARTIAL}")
