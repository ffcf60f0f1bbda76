"""Swapping a finished build in, or keeping it beside the warehouse until that can be done."""

import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import duckdb

from burdenhouse.problems import InputError, Problem, StudyBusyError
from burdenhouse.warehouse import formats, history, waiting
from burdenhouse.warehouse.grafting import graft, refit
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.published import Published
from burdenhouse.warehouse.reading import InUseError, unreadable
from burdenhouse.warehouse.results import BuildResult, summarise
from burdenhouse.warehouse.workspace import scratch, writing


def publish(layout: Layout, new: Path, memory_bytes: int) -> BuildResult:
    """Swap the file `new` in whole. Readers that have the old file open keep reading the old file."""
    try:
        with Published(layout.warehouse) as published:
            return _swap_in(layout, published, new, memory_bytes)
    except InputError as error:
        waiting.keep(layout, new)
        raise _kept(layout, error) from None


def publish_waiting(layout: Layout, memory_bytes: int) -> BuildResult:
    try:
        with Published(layout.warehouse) as published, scratch(layout) as folder:
            # On a copy, so that a kill leaves the waiting build whole.
            new = shutil.copyfile(layout.waiting, folder / WAREHOUSE_FILE)
            if waiting.is_as_kept(layout):
                return _swap_in(layout, published, new, memory_bytes)
    except InputError as error:
        raise _kept(layout, error) from None
    raise waiting.changed(layout)


def _swap_in(layout: Layout, published: Published, new: Path, memory_bytes: int) -> BuildResult:
    failed, warnings = history.failed_runs(layout)
    with ExitStack() as stack:
        connection = stack.enter_context(writing(new, memory_bytes))
        with _reading_history(layout):
            old = formats.inherit(published.connection, connection) if published.connection else None
            history.put_after(connection, old.history if old else {}, failed.values())
        if old and old.entries - old.built:
            warnings += old.warnings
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
    with suppress(OSError, InputError, StudyBusyError):
        for path in failed:
            path.unlink()
        waiting.discard(layout)
    return result


@contextmanager
def _reading_history(layout: Layout) -> Iterator[None]:
    try:
        yield
    except (duckdb.BinderException, duckdb.CatalogException, duckdb.ConversionException) as error:
        rule = "a table or column of its schema `history` has been dropped, renamed or given another type."
        mend = "Put it back as it was. Or move the file away, to start a new history."
        raise InputError([Problem(WAREHOUSE_FILE, rule, mend, tuple(str(error).splitlines()[:1]))]) from None
    except duckdb.Error as error:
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
