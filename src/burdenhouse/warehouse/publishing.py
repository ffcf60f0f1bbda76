"""Swapping a finished build in, or keeping it beside the warehouse until that can be done."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb

from burdenhouse.problems import InputError, Problem, StudyBusyError
from burdenhouse.warehouse import catalog, formats, history
from burdenhouse.warehouse.disk import full_disk_in, move_durably
from burdenhouse.warehouse.grafting import graft, refit
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.published import Published, logs_of
from burdenhouse.warehouse.reading import InUseError, open_file, unreadable
from burdenhouse.warehouse.results import BuildResult, Run, current_run, summarise
from burdenhouse.warehouse.workspace import scratch, writing


def publish(layout: Layout, new: Path, memory_bytes: int) -> BuildResult:
    """Swap the file `new` in whole. Readers that have the old file open keep reading the old file."""
    try:
        with Published(layout.warehouse) as published:
            return _swap_in(layout, published, new, memory_bytes)
    except InputError as error:
        discard_waiting(layout)
        move_durably(new, layout.waiting)
        raise _kept(layout, error) from None


def publish_waiting(layout: Layout, memory_bytes: int) -> BuildResult:
    try:
        with Published(layout.warehouse) as published, scratch(layout) as folder:
            # On a copy, so that a kill leaves the waiting build whole.
            new = shutil.copyfile(layout.waiting, folder / WAREHOUSE_FILE)
            return _swap_in(layout, published, new, memory_bytes)
    except InputError as error:
        raise _kept(layout, error) from None


def waiting_run(layout: Layout) -> Run | None:
    """The build that waits to be swapped in, if any. Raises InputError if deleting it would lose anything."""
    if not layout.waiting.exists():
        return None
    with open_file(layout.waiting) as connection:
        entries = catalog.list_entries(connection)
        built = catalog.still_as_built(connection, entries) if formats.format_of(connection) else set()
        if own := sorted({str(entry).rstrip(".") for entry in entries - built}):
            rule = "a build would replace this file, but you have made or changed things in it."
            mend = f"Copy what you need into {WAREHOUSE_FILE} or elsewhere, and delete this file."
            raise InputError([Problem(layout.waiting.name, rule, mend, tuple(own))])
        return current_run(connection, layout)


def discard_waiting(layout: Layout) -> None:
    waiting_run(layout)
    try:
        for path in (*logs_of(layout.waiting), layout.waiting):
            path.unlink(missing_ok=True)
    except PermissionError:
        rule = "this earlier build cannot be deleted."
        raise InputError(
            [Problem(layout.waiting.name, rule, "Close any program that has it open.")]
        ) from None


def _swap_in(layout: Layout, published: Published, new: Path, memory_bytes: int) -> BuildResult:
    failed, warnings = history.failed_runs(layout)
    with ExitStack() as stack:
        connection = stack.enter_context(writing(new, memory_bytes))
        with _reading_history(layout):
            old = formats.inherit(published.connection, connection) if published.connection else None
            history.put_after(connection, old.history if old else {}, failed.values())
        if old and old.entries - old.built:
            new = new.parent / "grafted" / WAREHOUSE_FILE
            new.parent.mkdir()
            published.copy_to(new)
            warnings += graft(connection, new, old, memory_bytes)
            stack.close()
            connection = stack.enter_context(writing(new, memory_bytes))
            warnings += refit(connection, old)
        history.add_warnings(connection, [*published.warnings, *warnings])
        # Once it is swapped in, an analyst may open it before this process can.
        result = summarise(connection, layout, "built")
    shutil.rmtree(layout.sandbox, ignore_errors=True)
    published.replace_with(new)
    # The build has succeeded. What cannot be deleted now, the next one deals with.
    with suppress(OSError, InputError):
        for path in failed:
            path.unlink()
        discard_waiting(layout)
    return result


@contextmanager
def _reading_history(layout: Layout) -> Iterator[None]:
    try:
        yield
    except duckdb.Error as error:
        if full_disk_in(error):
            raise
        raise unreadable(layout.warehouse, error) from None


def _kept(layout: Layout, error: InputError) -> Exception:
    kept = f"the new build is finished, and is kept as {layout.waiting.name}."
    again = "the same build again: it will only swap the new one in."
    if isinstance(error, InUseError):
        return StudyBusyError(
            f"{layout.warehouse} is open in {error.holder}, so it cannot be replaced. But {kept}\n"
            f"  Close it there, and run {again}"
        )
    return InputError([*error.problems, Problem("", kept, f"When that is mended, run {again}")])
