"""Real processes for commands and analysts, forked from a warm server that has never opened a database."""

import ctypes
import errno
import io
import multiprocessing
import os
import pkgutil
import resource
import signal
import sys
import time
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from multiprocessing import forkserver
from pathlib import Path
from unittest import mock

import duckdb
import psutil

from burdenhouse import cli
from burdenhouse.partitions.executors import Cluster, open_executor
from burdenhouse.warehouse import draft
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.workspace import holding
from replay import DirectGuard, Replay
from safety.shortcuts import Prebuilt, Prepared, slim_builds

PATIENCE_SECONDS = 300
_started = []


@cache
def _context():
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["safety.warm_up"])
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    with mock.patch.dict(os.environ, PYTHONPATH=os.pathsep.join(sys.path), **one_thread):
        forkserver.ensure_running()
    return context


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def end_all():
    while _started:
        _started.pop().kill()


class Child:
    def __init__(self, target, *arguments):
        self._pipe, theirs = _context().Pipe()
        self.process = _context().Process(target=target, args=(theirs, *arguments))
        self.process.start()
        theirs.close()
        self.pid = self.process.pid
        _started.append(self)

    def receive(self):
        assert self._pipe.poll(PATIENCE_SECONDS)
        return self._pipe.recv()

    def kill(self):
        """Whether it was still running."""
        if self.process.is_alive():
            self.process.kill()
        self.process.join()
        return self.process.exitcode == -signal.SIGKILL

    def cpu_seconds(self):
        try:
            return sum(psutil.Process(self.pid).cpu_times()[:2])
        except psutil.NoSuchProcess:
            return float("inf")


@dataclass
class Ended:
    status: int
    stdout: str
    stderr: str
    cpu_seconds: float


class Command(Child):
    """`burdenhouse ARGUMENTS`, with replayed models. Each fault is a function below, and its target."""

    def __init__(self, *arguments, faults=()):
        super().__init__(_command, [str(argument) for argument in arguments], faults)

    def paused(self):
        message = self.receive()
        assert message == "paused", message
        return self

    def resume(self):
        self._pipe.send("resume")
        return self

    def ended(self):
        ended = self.receive()
        self.process.join()
        return ended


def run(*arguments, faults=()):
    return Command(*arguments, faults=faults).ended()


def _command(pipe, arguments, faults):
    signal.signal(signal.SIGINT, signal.default_int_handler)
    draft.Dbt, draft.Guard = Replay, DirectGuard
    for fault, target in faults:
        mock.patch(target, fault(pkgutil.resolve_name(target), pipe)).start()
    sys.argv, sys.stdout, sys.stderr = ["burdenhouse", *arguments], io.StringIO(), io.StringIO()
    try:
        with slim_builds():
            cli.main()
    except SystemExit as exit:
        pipe.send(Ended(exit.code, sys.stdout.getvalue(), sys.stderr.getvalue(), time.process_time()))


def _wait(pipe):
    pipe.send("paused")
    pipe.recv()


def pause_before(function, pipe):
    def paused(*arguments, **options):
        _wait(pipe)
        return function(*arguments, **options)

    return paused


def pause_after(function, pipe):
    def paused(*arguments, **options):
        result = function(*arguments, **options)
        _wait(pipe)
        return result

    return paused


def prebuilt(original, pipe):
    return Prebuilt


def prepared(original, pipe):
    return Prepared


def without_privilege(function, pipe):
    """Files' modes bind this process, even if it is root's. Linux's `capset` gives up every capability."""
    if os.geteuid() == 0:
        version_3, this_thread, none = 0x20080522, 0, (ctypes.c_uint32 * 6)()
        assert ctypes.CDLL(None).capset((ctypes.c_uint32 * 2)(version_3, this_thread), none) == 0
    return function


PREBUILT = [(prebuilt, "burdenhouse.warehouse.draft.Draft")]
PREPARED = [(prepared, "burdenhouse.warehouse.draft.Draft")]
UNPRIVILEGED = [(without_privilege, "burdenhouse.cli.main")]


def fill_disk_before(function, pipe):
    """From then on, the system refuses this process every write to a file."""

    def on_a_full_disk(*arguments, **options):
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
        return function(*arguments, **options)

    return on_a_full_disk


def as_on_windows(replace, pipe):
    """No file is replaced while this process, or the one whose id is in the file ANALYST, has it open."""

    def refusing(source, target):
        analyst = Path(target).parent.parent / "ANALYST"
        for pid in [os.getpid(), *([int(analyst.read_text())] if analyst.exists() else [])]:
            if str(target) in [file.path for file in psutil.Process(pid).open_files()]:
                raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    return refusing


def trace(function, pipe):
    """Print the name of each file that is synced, or is the target of a move."""

    def traced(*arguments):
        path = Path(f"/proc/self/fd/{arguments[0]}").readlink() if len(arguments) == 1 else arguments[1]
        print("trace", function.__name__, path, file=sys.stderr)
        return function(*arguments)

    return traced


class Analyst(Child):
    """Has a database open until it is closed, or killed."""

    def __init__(self, path, read_only=False):
        super().__init__(_analyst, path, read_only)
        self.opened = self.receive()

    def sql(self, query):
        self._pipe.send(query)
        return self.receive()

    def close(self):
        self._pipe.send(None)
        self.process.join()


def _analyst(pipe, path, read_only):
    try:
        connection = duckdb.connect(path, read_only=read_only)
    except duckdb.IOException:
        return pipe.send(False)
    pipe.send(True)
    with connection:
        while query := pipe.recv():
            pipe.send(connection.execute(query).fetchall())


@contextmanager
def as_analyst(folder):
    with duckdb.connect(Layout(folder).warehouse) as connection:
        yield connection


def hold_with_busy_workers(pipe, folder):
    """As a build does while it computes."""
    with holding(Layout(folder)), open_executor(Cluster(), 2, folder) as run_all:
        list(
            run_all(
                exec, [f"open({str(folder / name)!r}, 'w'); import time; time.sleep(600)" for name in "ab"]
            )
        )
