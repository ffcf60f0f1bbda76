"""Writing files so that a power cut leaves the old one or the new, and recognising a full disk."""

import errno
import hashlib
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from burdenhouse.problems import InputError

PARTIAL = ".partial"
_ACL = "system.posix_acl_access"
# DuckDB, dbt and worker processes pass on only the system's words. The last are Windows's.
_FULL = (*map(os.strerror, (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)), "not enough space on the disk")


class DiskFullError(OSError):
    """A build ran out of room."""


def move_durably(source: Path, target: Path, like: Path | None = None) -> None:
    """Put `source` in the place of `target` in one step. Its bytes reach the disk before its name does.

    Whoever could use the file `like`, or else the old `target`, can use the new one.
    """
    with source.open("r+b") as file:
        os.fsync(file.fileno())
    _copy_access(like or target, source)
    try:
        source.replace(target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        _copy_durably(source, target, like or target)
    sync_folder(target.parent)


def _copy_durably(source: Path, target: Path, like: Path) -> None:
    partial = partial_of(target)
    try:
        with source.open("rb") as original, partial.open("wb") as copy:
            _copy_access(like, partial)
            shutil.copyfileobj(original, copy, 1 << 22)
            copy.flush()
            os.fsync(copy.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _copy_access(old: Path, new: Path) -> None:
    """The group, mode, access list and owner, as far as the system lets this user give them."""
    if os.name != "posix" or not old.exists():
        return
    status = old.stat()
    with suppress(OSError):
        os.chown(new, -1, status.st_gid)
    mode = stat.S_IMODE(status.st_mode)
    if new.stat().st_gid != status.st_gid:
        # What one group was allowed must not pass to another.
        mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    elif hasattr(os, "setxattr"):
        with suppress(OSError):
            os.setxattr(new, _ACL, os.getxattr(old, _ACL))
    with suppress(OSError):
        new.chmod(mode)
    with suppress(OSError):
        os.chown(new, status.st_uid, -1)


def write_durably(path: Path, text: str) -> None:
    partial_of(path).write_text(text, encoding="utf-8")
    move_durably(partial_of(path), path)


def hash_file(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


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


def partial_of(path: Path) -> Path:
    return path.with_name(f".{path.name}{PARTIAL}")
