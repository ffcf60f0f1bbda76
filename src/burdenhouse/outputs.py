"""Private. Writing a page or a folder for the user, whole or not at all."""

import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from burdenhouse.problems import InputError, Problem
from burdenhouse.warehouse.disk import PARTIAL, DiskFullError, full_disk_in, move_durably


def refuse_bad_page(path: Path) -> None:
    # The ending also keeps a slip from replacing the warehouse or an input.
    if path.is_dir() or path.suffix.lower() not in (".html", ".htm"):
        mend = "Give --output the name of a file that ends in .html."
        raise InputError([Problem(str(path), "this is not the name of an HTML file.", mend)])
    if not path.parent.is_dir():
        mend = "Make the folder, or give --output another."
        raise InputError([Problem(str(path), "its folder does not exist.", mend)])


def write_page(path: Path, html: str) -> None:
    partial = path.with_name(f".page.{os.getpid()}{PARTIAL}")
    try:
        with _explaining_faults(path, "Give --output another place."):
            partial.write_bytes(html.encode())
            move_durably(partial, path)
    finally:
        with suppress(OSError):
            partial.unlink()


def refuse_filled_folder(folder: Path) -> None:
    if os.path.lexists(folder) and (not folder.is_dir() or any(folder.iterdir())):
        raise _filled(folder)


@contextmanager
def new_folder(folder: Path) -> Iterator[Path]:
    """A hidden folder to write in. What it holds becomes `folder` only if the block succeeds."""
    with _explaining_faults(folder, "Name another folder."):
        refuse_filled_folder(folder)
        # An empty folder that is there stays, since it may be the working directory or a mounted disk.
        is_there = folder.exists()
        partial = (folder if is_there else folder.parent) / f".{uuid.uuid4().hex[:12]}{PARTIAL}"
        partial.mkdir(parents=True)
        try:
            yield partial
            if not is_there:
                refuse_filled_folder(folder)
                partial.rename(folder)
            elif list(folder.iterdir()) != [partial]:
                raise _filled(folder)
            else:
                for path in list(partial.iterdir()):
                    path.rename(folder / path.name)
        finally:
            shutil.rmtree(partial, ignore_errors=True)


def _filled(folder: Path) -> InputError:
    return InputError([Problem(str(folder), "this is not an empty folder.", "Name a new or an empty one.")])


@contextmanager
def _explaining_faults(path: Path, mend: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        # DuckDB and XlsxWriter pass on a full disk in errors of their own.
        if words := full_disk_in(error):
            raise DiskFullError(f"There is no room to write {path} ({words}). Free some space.") from None
        if isinstance(error, OSError):
            rule = f"it cannot be written ({error.strerror or error})."
            raise InputError([Problem(str(path), rule, mend)]) from None
        raise
