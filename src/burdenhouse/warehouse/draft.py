"""One build, layer by layer, in a database beside the published one."""

import json
import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from pathlib import Path

import duckdb

from burdenhouse.intake.loader import Intake, load_inputs
from burdenhouse.partitions.executors import Cluster
from burdenhouse.partitions.plan import Plan, plan_jobs
from burdenhouse.partitions.runner import forget_others, hide_results, run_plan, show_results
from burdenhouse.partitions.stored import FitStore
from burdenhouse.problems import InputError, Problem
from burdenhouse.project import library_versions
from burdenhouse.study import Study
from burdenhouse.warehouse import history
from burdenhouse.warehouse.dbt_runner import Dbt
from burdenhouse.warehouse.expectations import Check, Guard
from burdenhouse.warehouse.fingerprint import fingerprint, hash_files
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.parts import idle_parts
from burdenhouse.warehouse.progress import Listener

# The study-wide models spill to disk beyond this share of the memory limit. Python needs the rest.
_DUCKDB_SHARE = 0.6
_IDLE_MEMORY = "200MB"
_NOT_PLANNING = ("tag:staging", "tag:partitioned+", "tag:marts", "tag:audit")


class Draft:
    """Use it in a `with` block, which deletes whatever was not published."""

    def __init__(self, study: Study, hashes: dict[Path, str], cluster: Cluster, listener: Listener) -> None:
        self._study, self._hashes, self._listener = study, hashes, listener
        self._layout = Layout(study.folder)
        self._database = self._layout.draft / WAREHOUSE_FILE
        self._cluster = cluster
        self._fits = FitStore(self._layout.fits, cluster, _cores(), self._layout.draft)
        self._dbt = Dbt(self._layout, self._database, study.settings.draws, self._fits)
        self._started = datetime.now(UTC)
        self._timings: dict[str, float] = {}
        self._intake = Intake()
        self._checks: list[Check] = []
        self._plan = Plan([], [], 1)
        self._partitions_run = 0
        self._open = ExitStack()

    def __enter__(self) -> "Draft":
        shutil.rmtree(self._layout.draft, ignore_errors=True)
        self._layout.draft.mkdir()
        self._connection = self._open.enter_context(duckdb.connect(self._database))
        self._connection.execute("set enable_progress_bar = false")
        # Estimates have no pattern for these to find, and the search slows their storing by half.
        self._connection.execute("set disabled_compression_methods = 'alp,alprd'")
        self._limit_memory()
        return self

    def __exit__(self, *exception: object) -> None:
        self._open.close()
        shutil.rmtree(self._layout.draft, ignore_errors=True)

    @property
    def warnings(self) -> list[Problem]:
        return [check.problem for check in self._checks if check.problem and check.severity == "warning"]

    def prepare(self) -> None:
        """Everything up to the draws. Raises InputError with all the faults that can be seen at once."""
        with self._step("Reading the inputs"):
            self._intake = load_inputs(self._study, self._hashes, self._connection)
            self._note_changed_files()
            self._checks += [Check.of_intake(problem, "error") for problem in self._intake.problems]
            self._checks += [Check.of_intake(problem, "warning") for problem in self._intake.warnings]
        with self._step("Staging and checking them") as progress:
            self._idle = idle_parts(self._connection, self._dbt.models())
            self._connection.execute(";".join(["begin", *self._idle.stand_ins, "commit"]))
            self._guard = self._open.enter_context(
                Guard(self._connection, self._intake, self._idle.relations)
            )
            self._dbt.build(["resource_type:seed", "tag:staging"], self._idle.selectors, progress)
            self._check("raw", "staging")
        with self._step("Fitting risks and matching the tables") as progress:
            self._dbt.build([], ["resource_type:seed", *_NOT_PLANNING, *self._idle.selectors], progress)
            self._check("intermediate")

    def forget_stored(self) -> None:
        """Delete the stored fits and partitions that this build has not used: at its start, all of them."""
        self._fits.forget_unused()
        forget_others(self._layout.cache, self._plan)

    def compute(self) -> None:
        with self._step("Computing PAFs and burden") as progress:
            self._layout.cache.mkdir(exist_ok=True)
            program = self._dbt.compile_partitioned(self._idle.parts)
            inputs = self._layout.draft / "inputs"
            settings, cache = self._study.settings, self._layout.cache
            self._plan = plan_jobs(self._connection, program, settings, _cores(), inputs, cache)
            self._connection.execute("checkpoint")
            self._limit_memory(_IDLE_MEMORY)
            self._partitions_run = run_plan(self._plan, self._cluster, self._layout.draft, progress)
            self._limit_memory()
        with self._step("Building and checking the marts") as progress:
            history.carry_over(self._connection, self._layout)
            show_results(self._connection, self._plan)
            self._dbt.build(["tag:marts", "tag:audit"], self._idle.selectors, progress)
            hide_results(self._connection, self._plan)
            self._check("marts")

    def publish(self) -> None:
        """Swap the draft in whole. Readers that have the old file open keep reading the old file."""
        taken_in = history.failed_runs(self._layout)
        history.add_record_fates(
            self._connection, history.add_run(self._connection, self.audit_rows("built"))
        )
        self._connection.execute("checkpoint")
        self._open.close()
        self._database.replace(self._layout.warehouse)
        for path in taken_in:
            path.unlink()
        self.forget_stored()
        shutil.rmtree(self._layout.sandbox, ignore_errors=True)

    def audit_rows(self, status: str, error: str | None = None) -> dict[str, list[history.Row]]:
        finished, settings = datetime.now(UTC), self._study.settings
        partitions = len(self._plan.computed) + len(self._plan.parents)
        run = {
            "status": status,
            "study": self._study.name,
            "is_simulated": self._study.is_simulated,
            "started_at": self._started.replace(tzinfo=None).isoformat(),
            "finished_at": finished.replace(tzinfo=None).isoformat(),
            "seconds": round((finished - self._started).total_seconds(), 2),
            "draws": settings.draws,
            "seed": settings.seed,
            "settings": settings.model_dump_json(),
            "versions": json.dumps(library_versions()),
            "timings": json.dumps(self._timings),
            "partitions": partitions,
            "partitions_reused": partitions - self._partitions_run if status == "built" else None,
            "fits": len(self._fits.used),
            "fits_reused": len(self._fits.used) - self._fits.fitted,
            "fingerprint": fingerprint(self._study, self._hashes),
            "error": error,
        }
        return {
            "runs": [run],
            "sources": self._intake.sources,
            "checks": [check.row() for check in self._checks],
        }

    def _check(self, *layers: str) -> None:
        for layer in layers:
            self._checks += self._guard.check(layer)
        errors = [check.problem for check in self._checks if check.problem and check.severity == "error"]
        if errors:
            raise InputError(errors)

    def _note_changed_files(self) -> None:
        now = hash_files(self._study)
        for file in self._study.files:
            if now[file.path] != self._hashes[file.path]:
                rule = "the file changed while it was being read."
                self._intake.problems.append(Problem(file.name, rule, "Build again once it is saved."))

    def _limit_memory(self, limit: str | None = None) -> None:
        share = f"{int(self._study.settings.memory_bytes * _DUCKDB_SHARE)}B"
        self._connection.execute("set memory_limit = ?", [limit or share])

    @contextmanager
    def _step(self, title: str) -> Iterator[Callable[[int, int], None]]:
        start = time.perf_counter()
        with self._listener(title) as progress:
            yield progress
        self._timings[title] = round(time.perf_counter() - start, 2)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
