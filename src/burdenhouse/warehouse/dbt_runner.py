"""Running dbt, and the packaged project, on one study's database."""

import json
import os
import tempfile
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any, ClassVar

from burdenhouse.partitions.program import Model, Program
from burdenhouse.partitions.stored import FitStore, using
from burdenhouse.project import ROOT
from burdenhouse.warehouse.layout import Layout

# dbt keeps its state in globals.
_ONE_AT_A_TIME = threading.Lock()
QUIET = ("--log-level", "none", "--log-level-file", "info", "--no-use-colors-file", "--no-write-json")


@dataclass(frozen=True)
class DbtPaths:
    project: Path
    target: Path
    logs: Path
    database: Path


class Dbt:
    # The project is the same for every study, so a process that builds several parses it once.
    _parsed: ClassVar[Any] = None

    def __init__(self, layout: Layout, database: Path, draws: int, fits: FitStore | None = None) -> None:
        self._fits = fits
        self._layout, self._database, self._draws = layout, database, draws
        self._manifest: Any = None

    def models(self) -> list[Any]:
        """dbt's description of every model."""
        self._parse()
        return [node for node in self._manifest.nodes.values() if node.resource_type == "model"]

    def manifest(self) -> dict[str, Any]:
        """What dbt would write to manifest.json."""
        self._parse()
        return dict(self._manifest.writable_manifest().to_dict(omit_none=False))

    def build(
        self, select: Sequence[str], exclude: Sequence[str], on_progress: Callable[[int, int], None]
    ) -> None:
        """Build the selected seeds and models, without dbt's tests: expectations guard a study's data."""
        no_tests = ["--resource-type", "model", "--resource-type", "seed", "--indirect-selection", "empty"]
        selection = [
            *(["--select", *select] if select else []),
            *(["--exclude", *exclude] if exclude else []),
        ]
        self._quietly(["build", *selection, *no_tests, "--fail-fast"], [progress_listener(on_progress)])

    def compile_partitioned(self, idle_parts: Sequence[str] = ()) -> Program:
        selection = ["--select", "tag:partitioned", *(f"--exclude=tag:{part}" for part in idle_parts)]
        compiled = self._quietly(["compile", *selection, "--indirect-selection", "empty"])
        nodes = {result.node.unique_id: result.node for result in compiled.results}
        order = TopologicalSorter({key: sorted(nodes[key].depends_on.nodes) for key in sorted(nodes)})
        models, inputs = [], {}
        for key in order.static_order():
            node = nodes.get(key) or self._manifest.nodes[key]
            if key not in nodes:
                inputs[node.name] = f"{node.schema}.{node.name}"
                continue
            code, reads = node.compiled_code, [self._manifest.nodes[read] for read in node.depends_on.nodes]
            for read in reads:
                # In Python models the name is inside a JSON string, where dbt has escaped its quotes.
                quoted = f'"{read.schema}"."{read.name}"'
                code = code.replace(quoted, read.name).replace(quoted.replace('"', '\\"'), read.name)
            names, tags = tuple(read.name for read in reads), tuple(sorted(node.tags))
            models.append(Model(node.name, node.language == "python", code, names, tags))
        return Program(tuple(models), inputs)

    def invoke(self, arguments: Sequence[str], callbacks: Sequence[Callable[[Any], None]] = ()) -> Any:
        options = [] if "--vars" in arguments else ["--vars", json.dumps({"draws": self._draws})]
        paths = DbtPaths(ROOT, self._layout.dbt, self._layout.logs, self._database)
        return run_dbt([*arguments, *options], paths, self._manifest, callbacks, self._fits)

    def _parse(self) -> None:
        # dbt reuses the study's last parse only if the variables are the same, so the draws are left out.
        self._manifest = Dbt._parsed = Dbt._parsed or self._quietly(["parse", "--vars", "{}"])

    def _quietly(self, arguments: Sequence[str], callbacks: Sequence[Callable[[Any], None]] = ()) -> Any:
        if arguments[0] != "parse":
            self._parse()
        outcome = self.invoke([*arguments, *QUIET], callbacks)
        if not outcome.success:
            results = getattr(outcome.result, "results", [])
            faults = [str(result.message) for result in results if result.status == "error"]
            log = self._layout.logs / "dbt.log"
            raise RuntimeError(
                f"dbt failed; its log is {log}.\n" + "\n".join(faults or [str(outcome.exception)])
            )
        return outcome.result


@contextmanager
def detached_dbt(draws: int) -> Iterator[Dbt]:
    """dbt beside an empty database, to parse and compile with. It neither locks a study nor writes in one."""
    with tempfile.TemporaryDirectory(prefix="burdenhouse-") as folder:
        layout = Layout(Path(folder))
        yield Dbt(layout, layout.warehouse, draws)


def progress_listener(on_progress: Callable[[int, int], None]) -> Callable[[Any], None]:
    def listen(event: Any) -> None:
        if event.info.name in ("LogModelResult", "LogSeedResult"):
            on_progress(event.data.index, event.data.total)

    return listen


def run_dbt(
    arguments: Sequence[str],
    paths: DbtPaths,
    manifest: Any,
    callbacks: Sequence[Callable[[Any], None]],
    fits: FitStore | None = None,
) -> Any:
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    variables = {
        "BURDENHOUSE_DATABASE": str(paths.database),
        "DBT_PROJECT_DIR": str(paths.project),
        "DBT_PROFILES_DIR": str(ROOT),
        "DBT_TARGET_PATH": str(paths.target),
        "DBT_LOG_PATH": str(paths.logs),
        "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
    }
    with _ONE_AT_A_TIME, _environment(variables), _named_after_file(), using(fits):
        try:
            outcome = dbtRunner(manifest, list(callbacks)).invoke(list(arguments))
        finally:
            # The adapter would otherwise keep the file open for as long as the process lives.
            DuckDBConnectionManager.close_all_connections()
    if isinstance(outcome.exception, KeyboardInterrupt):  # dbt reports it as one more failure.
        raise outcome.exception
    return outcome


@contextmanager
def _named_after_file() -> Iterator[None]:
    """The adapter reads a path as a URL, so a # in a folder's name would give it the wrong database."""
    from dbt.adapters.duckdb.credentials import DuckDBCredentials

    method = "path_derived_database_name"
    original = vars(DuckDBCredentials)[method]
    setattr(DuckDBCredentials, method, staticmethod(lambda path: original(path and Path(path).name)))
    try:
        yield
    finally:
        setattr(DuckDBCredentials, method, original)


@contextmanager
def _environment(variables: dict[str, str]) -> Iterator[None]:
    """Set our variables, and hide those that the user has set for other dbt projects."""
    saved = {
        name: os.environ.pop(name)
        for name in list(os.environ)
        if name.startswith("DBT_") or name in variables
    }
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(saved)
