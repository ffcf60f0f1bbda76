"""Running the partitions that are not yet stored, and showing all their results to the warehouse."""

import glob
import shutil
import uuid
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import duckdb
from threadpoolctl import threadpool_limits

from burdenhouse.partitions.executors import Cluster, open_executor
from burdenhouse.partitions.job import Job, run_job
from burdenhouse.partitions.plan import Plan
from burdenhouse.warehouse.layout import sql_text

# A process takes about as long to start as a batch takes to run.
_FEWEST_BATCHES_FOR_A_POOL = 4
_CHECKSUMS = "checksums.txt"


def run_plan(plan: Plan, cluster: Cluster, scratch: Path, on_progress: Callable[[int, int], None]) -> int:
    """Run every job that is not stored whole, and return how many that was."""
    stages = [[job for job in jobs if not _is_whole(job.folder)] for jobs in (plan.computed, plan.parents)]
    for damaged in (job.folder for jobs in stages for job in jobs if job.folder.exists()):
        _discard(damaged)
    total, done = sum(map(len, stages)), 0
    if total:
        batches = sum(len(job.batches) for jobs in stages for job in jobs)
        processes = min(plan.processes, total) if batches >= _FEWEST_BATCHES_FOR_A_POOL else 1
        # For jobs in this process: beside a busy program, BLAS's threads would mostly wait for each other.
        with threadpool_limits(1), open_executor(cluster, processes, scratch) as run_all:
            for jobs in stages:
                # The longest first, so that no core is left with one at the end.
                for _ in run_all(_run_and_seal, sorted(jobs, key=lambda job: -len(job.batches))):
                    done += 1
                    on_progress(done, total)
    return total


def show_results(connection: duckdb.DuckDBPyConnection, plan: Plan) -> None:
    """Stand in for the result models with views of the stored files, until `hide_results`."""
    for name in plan.computed[0].program.results:
        paths = [job.folder / f"{name}.parquet" for job in (*plan.computed, *plan.parents)]
        # DuckDB reads a file name as a glob pattern.
        files = ", ".join(sql_text(glob.escape(str(path))) for path in paths)
        connection.execute(
            f"create view intermediate.{name} as from read_parquet([{files}], hive_partitioning = false)"
        )


def hide_results(connection: duckdb.DuckDBPyConnection, plan: Plan) -> None:
    for name in plan.computed[0].program.results:
        connection.execute(f"drop view intermediate.{name}")


def forget_others(cache: Path, plan: Plan) -> None:
    """Delete the stored partitions that this plan does not use."""
    used = {job.folder for job in (*plan.computed, *plan.parents)}
    for folder in set(cache.glob("*")) - used:
        with suppress(OSError):
            _discard(folder)


def _discard(folder: Path) -> None:
    # Renamed first, so that its name is free even if it cannot all be deleted.
    shutil.rmtree(folder.rename(folder.with_name(f"old_{uuid.uuid4().hex}")), ignore_errors=True)


def _run_and_seal(job: Job) -> None:
    run_job(job)
    (job.folder / _CHECKSUMS).write_bytes(_checksums(job.folder))


def _is_whole(folder: Path) -> bool:
    """After a power cut, a file may have its name and size but zeros for bytes, which read as numbers."""
    try:
        return (folder / _CHECKSUMS).read_bytes() == _checksums(folder) != b""
    except OSError:
        return False


def _checksums(folder: Path) -> bytes:
    lines = []
    for path in sorted((*folder.glob("*.parquet"), *folder.glob("*/*.arrow"))):
        checksum = 0
        with path.open("rb") as file:
            while block := file.read(1 << 20):
                checksum = zlib.crc32(block, checksum)
        lines.append(f"{checksum:08x} {path.relative_to(folder).as_posix()}\n")
    return "".join(lines).encode()
