"""Where jobs run: in this process, in a pool of processes, or on a Dask cluster."""

import logging
import os
import signal
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from burdenhouse.problems import InputError, Problem
from burdenhouse.project import code_digest

#: Calls a function on each item, and yields each result as it arrives.
MapFunction = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]

_CONNECT_SECONDS = 30
_WORKER_SECONDS = 3600
# Windows does not tell a worker that its build was killed, so there it leaves after this long with no work.
_IDLE_SECONDS = 60
_WATCH_SECONDS = 0.25
# Each job has a core to itself, so BLAS must not start threads of its own.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


@dataclass(frozen=True)
class Cluster:
    """The Dask cluster that a build asked for, if any."""

    workers: int | None = None
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.workers is not None and self.scheduler is not None:
            mend = "Use --workers for a cluster on this machine, or --scheduler for one that is running."
            raise InputError([Problem("", "--workers and --scheduler exclude each other.", mend)])
        if self.workers is not None and self.workers < 1:
            raise InputError([Problem("", "--workers must be 1 or more.", "Leave it out to use every core.")])


def check_code(digest: str) -> None:
    """A worker with other code or libraries than the build's would store other results under its name."""
    if code_digest() != digest:
        raise RuntimeError("A worker has another version of burdenhouse or its libraries than the build has.")


@contextmanager
def open_executor(cluster: Cluster, processes: int, scratch: Path) -> Iterator[MapFunction]:
    """The cluster if one is named, and otherwise this many local processes."""
    if cluster.workers is not None or cluster.scheduler is not None:
        with _dask_client(cluster, scratch) as client:
            yield partial(_on_dask, client)
    elif processes > 1:
        # Threads lose a quarter of their time to Python's lock. Unlike multiprocessing's, loky's
        # workers do not run the user's script again.
        import loky

        pool = loky.ProcessPoolExecutor(
            processes, timeout=_IDLE_SECONDS, initializer=_follow, initargs=(os.getpid(),), env=_ONE_THREAD
        )
        try:
            yield partial(_on_pool, pool)
        finally:
            pool.shutdown(kill_workers=True)
    else:
        yield map


def _follow(build: int) -> None:
    """A worker ends when its build does, and leaves Ctrl-C to the build."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        while os.getppid() == build:
            time.sleep(_WATCH_SECONDS)
        os._exit(1)

    if os.name == "posix":
        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _dask_client(cluster: Cluster, scratch: Path) -> Iterator[Any]:
    try:
        import distributed
    except ImportError:
        mend = 'Install it: in the burdenhouse folder, run pip install ".[dask]"'
        raise InputError([Problem("", "--workers and --scheduler need Dask.", mend)]) from None
    # dbt gives the root logger a handler, which would print Dask's every step among ours.
    logging.getLogger("distributed").setLevel(logging.WARNING)
    with ExitStack() as stack:
        address: Any = cluster.scheduler or stack.enter_context(
            distributed.LocalCluster(
                n_workers=cluster.workers,
                threads_per_worker=1,
                memory_limit=None,  # Batches are sized to the study's limit. Dask could only kill them.
                host="127.0.0.1",
                dashboard_address=None,
                local_directory=str(scratch),
            )
        )
        try:
            client = stack.enter_context(
                distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
            )
            client.wait_for_workers(1, timeout=_WORKER_SECONDS)
        except (OSError, ValueError) as error:
            mend = "Check that the scheduler is running there and has workers."
            raise InputError(
                [Problem(f"--scheduler {address}", f"no cluster answers ({error}).", mend)]
            ) from None
        yield client


def _on_pool(pool: Any, function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
    for future in as_completed([pool.submit(function, item) for item in items]):
        yield future.result()


def _on_dask(client: Any, function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
    import distributed

    # Dask gives a dead worker's jobs to another. Jobs write files, so they are not pure.
    futures = [client.submit(function, item, pure=False) for item in items]
    try:
        for _, result in distributed.as_completed(futures, with_results=True, loop=client.loop):
            yield result
    finally:
        client.cancel(futures)
