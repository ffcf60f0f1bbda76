"""Running the packaged dbt project on one study's database."""

import json
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any, ClassVar

from burdenhouse.partitions.program import Model, Program
from burdenhouse.partitions.stored import FitStore, using
from burdenhouse.project import ROOT
from burdenhouse.warehouse.layout import Layout

# dbt keeps its state in globals.
_ONE_AT_A_TIME = threading.Lock()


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

    def build(
        self, select: Sequence[str], exclude: Sequence[str], on_progress: Callable[[int, int], None]
    ) -> None:
        """Build the selected seeds and models, without dbt's tests: expectations guard a study's data."""

        def listen(event: Any) -> None:
            if event.info.name in ("LogModelResult", "LogSeedResult"):
                on_progress(event.data.index, event.data.total)

        no_tests = ["--resource-type", "model", "--resource-type", "seed", "--indirect-selection", "empty"]
        selection = [
            *(["--select", *select] if select else []),
            *(["--exclude", *exclude] if exclude else []),
        ]
        self._quietly(["build", *selection, *no_tests, "--fail-fast"], [listen])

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
        from dbt.adapters.duckdb.connections import DuckDBConnectionManager
        from dbt.cli.main import dbtRunner

        options = [] if "--vars" in arguments else ["--vars", json.dumps({"draws": self._draws})]
        with _ONE_AT_A_TIME, _environment(self._variables()), using(self._fits):
            try:
                return dbtRunner(self._manifest, list(callbacks)).invoke([*arguments, *options])
            finally:
                # The adapter would otherwise keep the file open for as long as the process lives.
                DuckDBConnectionManager.close_all_connections()

    def _parse(self) -> None:
        self._manifest = Dbt._parsed = Dbt._parsed or self._quietly(["parse"])

    def _quietly(self, arguments: Sequence[str], callbacks: Sequence[Callable[[Any], None]] = ()) -> Any:
        quiet = ["--log-level", "none", "--log-level-file", "info", "--no-use-colors-file", "--no-write-json"]
        if arguments[0] != "parse":
            self._parse()
        outcome = self.invoke([*arguments, *quiet], callbacks)
        if not outcome.success:
            results = getattr(outcome.result, "results", [])
            faults = [str(result.message) for result in results if result.status == "error"]
            log = self._layout.logs / "dbt.log"
            raise RuntimeError(
                f"dbt failed; its log is {log}.\n" + "\n".join(faults or [str(outcome.exception)])
            )
        return outcome.result

    def _variables(self) -> dict[str, str]:
        return {
            "BURDENHOUSE_DATABASE": str(self._database),
            "DBT_PROJECT_DIR": str(ROOT),
            "DBT_PROFILES_DIR": str(ROOT),
            "DBT_TARGET_PATH": str(self._layout.dbt),
            "DBT_LOG_PATH": str(self._layout.logs),
            "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
        }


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
