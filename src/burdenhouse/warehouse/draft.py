"""One build, layer by layer, in a database beside the published one."""

import json
import os
import shutil
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from burdenhouse.intake.loader import Intake, load_inputs
from burdenhouse.partitions.executors import Cluster
from burdenhouse.partitions.plan import Plan, plan_jobs
from burdenhouse.partitions.runner import forget_others, hide_results, run_plan, show_results
from burdenhouse.partitions.stored import FitStore
from burdenhouse.problems import InputError, Problem
from burdenhouse.project import code_digest, library_versions
from burdenhouse.steps.exposure_faults import ExposureError
from burdenhouse.study import Study
from burdenhouse.trace.macros import create_macros
from burdenhouse.warehouse import catalog, formats, headlines, history
from burdenhouse.warehouse.dbt_runner import Dbt
from burdenhouse.warehouse.expectations import Check, Guard
from burdenhouse.warehouse.exposure_faults import explain
from burdenhouse.warehouse.fingerprint import Contents, copy_inputs, refuse_changed_data
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.parts import idle_parts
from burdenhouse.warehouse.progress import Listener
from burdenhouse.warehouse.study_models import StudyModels
from burdenhouse.warehouse.workspace import limit_memory, scratch, writing

_IDLE_MEMORY = "200MB"
_NOT_PLANNING = ("tag:staging", "tag:partitioned+", "tag:marts", "tag:audit")


class Draft:
    """Use it in a `with` block, which deletes whatever was not published."""

    def __init__(self, study: Study, contents: Contents, cluster: Cluster, listener: Listener) -> None:
        self._study, self._contents, self._listener = study, contents, listener
        self._layout = Layout(study.folder)
        self._cluster = cluster
        self._fits = FitStore(self._layout.fits, cluster, _cores(), self._layout.draft)
        self._started = datetime.now(UTC)
        self._timings: dict[str, float] = {}
        self._intake = Intake()
        self._checks: list[Check] = []
        self._plan = Plan([], [], 1)
        self._partitions_run = 0
        self._packaged: set[catalog.Entry] | None = None

    def __enter__(self) -> "Draft":
        settings = self._study.settings
        with ExitStack() as stack:
            self._database = stack.enter_context(scratch(self._layout)) / WAREHOUSE_FILE
            self._open = stack.enter_context(ExitStack())
            self._connection = self._open.enter_context(writing(self._database, settings.memory_bytes))
            self._dbt = Dbt(self._layout, self._database, settings.draws, self._fits)
            self._own_models = StudyModels(self._contents.models, self._layout, self._database)
            self._all = stack.pop_all()
        return self

    def __exit__(self, *exception: Any) -> None:
        self._all.__exit__(*exception)

    @property
    def warnings(self) -> list[Problem]:
        return [check.problem for check in self._checks if check.problem and check.severity == "warning"]

    def prepare(self) -> None:
        """Everything up to the draws. Raises InputError with all the faults that can be seen at once."""
        with self._step("Reading the inputs"):
            copies = self._layout.draft / "copies"
            study, hashes = copy_inputs(self._study, self._contents.hashes, copies)
            self._intake = load_inputs(study, hashes, self._connection)
            shutil.rmtree(copies, ignore_errors=True)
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
        if self._contents.models:
            with self._step("Reading the study's own models"):
                self._own_models.parse(self._dbt.models())

    def forget_stored(self) -> None:
        """Delete the stored fits and partitions that this build has not used: at its start, all of them."""
        self._fits.forget_unused()
        forget_others(self._layout.cache, self._plan)

    def compute(self) -> None:
        with self._step("Computing PAFs and burden") as progress:
            self._layout.cache.mkdir(exist_ok=True)
            program = self._dbt.compile_partitioned(self._idle.parts)
            # A worker that outlives a killed build must never find another build's inputs under its path.
            inputs = self._layout.draft / f"inputs_{uuid.uuid4().hex}"
            settings, cache = self._study.settings, self._layout.cache
            self._plan = plan_jobs(self._connection, program, settings, _cores(), inputs, cache)
            self._connection.execute("checkpoint")
            self._connection.execute("set memory_limit = ?", [_IDLE_MEMORY])
            try:
                self._partitions_run = run_plan(self._plan, self._cluster, self._layout.draft, progress)
            except ExposureError as error:
                raise InputError([explain(error, self._connection, self._intake)]) from None
            limit_memory(self._connection, settings.memory_bytes)
        with self._step("Building and checking the marts") as progress:
            history.create(self._connection)
            show_results(self._connection, self._plan)
            self._dbt.build(["tag:marts", "tag:audit"], self._idle.selectors, progress)
            hide_results(self._connection, self._plan)
            self._check("marts")
            create_macros(self._connection, self._contents.fingerprint)
        if self._contents.models:
            with self._step("Building the study's own models") as progress:
                self._packaged = catalog.list_entries(self._connection)
                self._checks += map(_check_of_model, self._own_models.build(progress))
                refuse_changed_data(self._study.folder, self._contents)

    def finish(self) -> Path:
        """Record the run and close the database, which is then ready to be swapped in."""
        run_id = history.add_run(self._connection, self.audit_rows("built"))
        history.add_record_fates(self._connection, run_id)
        headlines.keep(self._connection, run_id)
        formats.mark(self._connection)
        self._open.close()
        with writing(self._database, self._study.settings.memory_bytes) as connection:
            catalog.record_entries(connection, self._packaged)
        self.forget_stored()
        return self._database

    def audit_rows(self, status: str, error: str | None = None) -> history.RunRows:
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
            "settings": settings.model_dump_json(by_alias=True),
            "versions": json.dumps(library_versions() | {"code": code_digest()[:12]}),
            "timings": json.dumps(self._timings),
            "partitions": partitions,
            "partitions_reused": partitions - self._partitions_run if status == "built" else None,
            "fits": len(self._fits.used),
            "fits_reused": len(self._fits.used) - self._fits.fitted,
            "fingerprint": self._contents.fingerprint,
            "error": error,
        }
        return {
            "runs": [run],
            "sources": self._intake.sources,
            "checks": [check.row() for check in self._checks],
            "model_files": [
                {"path": name, "sha256": each} for name, each in self._contents.model_hashes.items()
            ],
        }

    def _check(self, *layers: str) -> None:
        for layer in layers:
            self._checks += self._guard.check(layer)
        errors = [check.problem for check in self._checks if check.problem and check.severity == "error"]
        if errors:
            raise InputError(errors)

    @contextmanager
    def _step(self, title: str) -> Iterator[Callable[[int, int], None]]:
        start = time.perf_counter()
        with self._listener(title) as progress:
            yield progress
        self._timings[title] = round(time.perf_counter() - start, 2)


def _check_of_model(warning: Problem) -> Check:
    return Check("study", "own_tests_pass", None, None, "warning", warning.rule, False, None, warning)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
