"""Where jobs run: on this process's threads, or on a Dask cluster."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from threadpoolctl import threadpool_limits

from burdenhouse.problems import InputError, Problem

#: Calls a function on each item, and yields each result as it arrives.
MapFunction = Callable[[Callable[[Any], Any], Sequence[Any]], Iterator[Any]]

_CONNECT_SECONDS = 30
_WORKER_SECONDS = 3600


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
            raise InputError([Problem("", "--workers must be 1 or more.", "Leave it out to use threads.")])


@contextmanager
def open_executor(cluster: Cluster, threads: int, scratch: Path) -> Iterator[MapFunction]:
    if cluster.workers is None and cluster.scheduler is None:
        # Each job has a core to itself, so BLAS must not start threads of its own.
        with threadpool_limits(1):
            yield partial(_on_threads, threads)
        return
    try:
        import distributed
    except ImportError:
        mend = 'Install it: in the burdenhouse folder, run pip install ".[dask]"'
        raise InputError([Problem("", "--workers and --scheduler need Dask.", mend)]) from None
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
        yield partial(_on_dask, client)


def _on_threads(threads: int, function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
    pool = ThreadPoolExecutor(threads)
    try:
        for future in as_completed([pool.submit(function, item) for item in items]):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _on_dask(client: Any, function: Callable[[Any], Any], items: Sequence[Any]) -> Iterator[Any]:
    import distributed

    # Dask gives a dead worker's jobs to another. Jobs write files, so they are not pure.
    futures = [client.submit(function, item, pure=False) for item in items]
    try:
        for _, result in distributed.as_completed(futures, with_results=True, loop=client.loop):
            yield result
    finally:
        client.cancel(futures)
