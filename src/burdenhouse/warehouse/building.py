"""Building and checking a study."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

import duckdb
from filelock import FileLock, Timeout

from burdenhouse.partitions.executors import Cluster
from burdenhouse.problems import InputError, Problem, StudyBusyError
from burdenhouse.study import Study
from burdenhouse.warehouse import history
from burdenhouse.warehouse.fingerprint import fingerprint, hash_files
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.progress import Listener
from burdenhouse.warehouse.reading import open_warehouse


@dataclass(frozen=True)
class BuildResult:
    """What `burdenhouse.build` did. The other fields describe the build that the warehouse now holds."""

    #: "unchanged" if the warehouse already held a build of these inputs, settings and versions.
    status: Literal["built", "unchanged"]
    warehouse: Path
    run_id: int
    study: str
    is_simulated: bool
    draws: int
    seed: int
    seconds: float
    timings: dict[str, float]
    partitions: int
    partitions_reused: int
    fits: int
    fits_reused: int
    warnings: tuple[str, ...]


def build_study(study: Study, cluster: Cluster, force: bool, listener: Listener) -> BuildResult:
    layout = Layout(study.folder)
    with holding(layout):
        hashes = hash_files(study)
        if not force and _published_fingerprint(layout) == fingerprint(study, hashes):
            return _result(layout, "unchanged")
        # dbt, Great Expectations and SciPy take seconds to import, which an unchanged study is spared.
        from burdenhouse.warehouse.draft import Draft

        with Draft(study, hashes, cluster, listener) as draft:
            try:
                if force:
                    draft.forget_stored()
                draft.prepare()
                draft.compute()
                draft.publish()
            except Exception as error:
                with suppress(OSError):  # A full disk must not hide the error that it caused.
                    history.keep_failed_run(layout, draft.audit_rows("failed", str(error)))
                raise
        return _result(layout, "built")


def check_study(study: Study, listener: Listener) -> list[Problem]:
    """Raise InputError if a build would, short of computing anything, and return the warnings."""
    from burdenhouse.warehouse.draft import Draft

    with holding(Layout(study.folder)), Draft(study, hash_files(study), Cluster(), listener) as draft:
        draft.prepare()
        return draft.warnings


@contextmanager
def holding(layout: Layout) -> Iterator[None]:
    """The study's lock, which the system frees if the process dies."""
    lock = FileLock(layout.lock, timeout=0)
    try:
        layout.work.mkdir(exist_ok=True)
        (layout.work / ".gitignore").write_text("*\n")
        lock.acquire()
    except Timeout:
        raise StudyBusyError(f"Another build holds {layout.folder}. Try again when it has ended.") from None
    except OSError as error:
        mend = "A build writes inside the study's folder: copy the study to somewhere that you may write."
        raise InputError(
            [Problem(str(layout.folder), f"cannot be written to ({error.strerror}).", mend)]
        ) from None
    try:
        yield
    finally:
        lock.release()


def _published_fingerprint(layout: Layout) -> str | None:
    try:
        with open_warehouse(layout.folder) as connection:
            return str(connection.sql("select fingerprint from audit.runs where is_current").fetchall()[0][0])
    except (InputError, duckdb.Error, IndexError):
        return None


def _result(layout: Layout, status: Literal["built", "unchanged"]) -> BuildResult:
    with open_warehouse(layout.folder) as connection:
        run = connection.sql(
            "select run_id, study, is_simulated, draws, seed, seconds, timings,"
            " partitions, partitions_reused, fits, fits_reused from audit.runs where is_current"
        )
        fields: dict[str, Any] = dict(zip(run.columns, run.fetchall()[0], strict=True))
        warnings = connection.sql(
            "select message from audit.checks where is_current and not success"
        ).fetchall()
    fields["timings"] = json.loads(fields["timings"])
    return BuildResult(status, layout.warehouse, **fields, warnings=tuple(message for (message,) in warnings))
