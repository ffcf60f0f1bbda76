"""A finished build that could not be swapped in, and waits beside the warehouse."""

from functools import lru_cache
from pathlib import Path

from burdenhouse.problems import InputError, Problem, StudyBusyError
from burdenhouse.warehouse import catalog, formats
from burdenhouse.warehouse.disk import hash_file, move_durably, write_durably
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.published import has_log, logs_of, stamp_of
from burdenhouse.warehouse.reading import InUseError, open_file
from burdenhouse.warehouse.results import Run, current_run


def keep(layout: Layout, new: Path) -> None:
    discard(layout)
    write_durably(layout.waiting_hash, hash_file(new))
    move_durably(new, layout.waiting, like=layout.warehouse)


def waiting_run(layout: Layout) -> Run | None:
    """The build that may be swapped in, if any. Raises InputError if deleting it would lose anything."""
    if not layout.waiting.exists():
        return None
    try:
        connection = open_file(layout.waiting)
    except InUseError as error:
        raise StudyBusyError(
            f"{layout.waiting} is open for writing in {error.holder}.\n  Close it there, and build again."
        ) from None
    with connection:
        if is_as_kept(layout):
            return current_run(connection, layout)
        entries = catalog.list_entries(connection)
        built = catalog.still_as_built(connection, entries) if formats.format_of(connection) else set()
    own = sorted({str(entry).rstrip(".") for entry in entries - built})
    if own or layout.waiting_hash.exists():
        raise changed(layout, *own)
    # Its hash has been deleted, so nothing shows that its rows are the build's.
    return None


def is_as_kept(layout: Layout) -> bool:
    if not layout.waiting_hash.exists() or has_log(layout.waiting):
        return False
    return layout.waiting_hash.read_bytes() == _hash(layout.waiting, stamp_of(layout.waiting)).encode()


def changed(layout: Layout, *objects: str) -> InputError:
    rule = "a build would replace this file, but you have made or changed things in it."
    mend = f"Copy what you need into {WAREHOUSE_FILE} or elsewhere, and delete this file."
    return InputError([Problem(layout.waiting.name, rule, mend, objects)])


def discard(layout: Layout) -> None:
    waiting_run(layout)
    try:
        for path in (*logs_of(layout.waiting), layout.waiting, layout.waiting_hash):
            path.unlink(missing_ok=True)
    except PermissionError:
        raise StudyBusyError(
            f"{layout.waiting}, an earlier build, cannot be deleted.\n  Close any program that has it open."
        ) from None


@lru_cache(maxsize=1)
def _hash(path: Path, stamp: object) -> str:
    """A build asks several times, and the file may be gigabytes."""
    return hash_file(path)
