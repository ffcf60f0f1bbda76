"""Builds on a Dask cluster that is already running."""

import os
import signal
import threading
import time

import distributed

import random_study
from burdenhouse.warehouse.layout import Layout
from support import Built, assert_same_mart, write_study


def test_a_cluster_that_loses_a_worker_midway_gives_the_same_marts(tmp_path_factory, tmp_path):
    first = random_study.in_partitions(tmp_path_factory)
    folder = write_study(tmp_path / "study", random_study.PARTITIONED, **random_study.tables())
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path / "dask")}
    killed = []
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        pids = client.run(os.getpid)

        def kill_a_busy_worker():
            deadline = time.monotonic() + 300
            while not killed and time.monotonic() < deadline:
                busy = [worker for worker, tasks in client.processing().items() if tasks]
                if busy and any(Layout(folder).cache.glob("draft_*")):
                    os.kill(pids[busy[0]], signal.SIGKILL)
                    killed.append(busy[0])
                time.sleep(0.01)

        killer = threading.Thread(target=kill_a_busy_worker, daemon=True)
        killer.start()
        built = Built(folder, scheduler=cluster.scheduler_address)
        assert killed
        assert killed[0] not in client.nthreads()
    assert_same_mart(built.mart, first.mart, rtol=1e-6)
    assert len(list(Layout(folder).cache.iterdir())) == built.result.partitions
