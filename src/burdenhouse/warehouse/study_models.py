"""The dbt models in a study's own `models/` folder.

They are a dbt project of their own, in which a one-line model stands for each public relation so that `ref`
finds it. Nothing in them can then change how the packaged project is parsed, selected or built.
"""

import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path, PurePosixPath
from typing import Any

import yaml

from burdenhouse.problems import InputError, Problem
from burdenhouse.project import ROOT
from burdenhouse.warehouse.dbt_runner import QUIET, DbtPaths, progress_listener, run_dbt
from burdenhouse.warehouse.disk import full_disk_in
from burdenhouse.warehouse.fingerprint import MODELS_FOLDER
from burdenhouse.warehouse.layout import Layout

_PUBLIC_SCHEMAS = ("marts", "audit")
_PRIVATE_SCHEMAS = ("raw", "reference", "staging", "intermediate", "history")
_PACKAGED, _STAND_IN = "packaged", "burdenhouse_stand_in"
_PROJECT = {
    "name": "study",
    "profile": "burdenhouse",
    "model-paths": [MODELS_FOLDER, _PACKAGED],
    "models": {
        "+schema": "study",
        "+materialized": "table",
        "+persist_docs": {"relation": True, "columns": True},
    },
}
_MOST_LINES = 12
_MEND = "Correct it, or move it out of models/. dbt's log is logs/dbt.log."


class StudyModels:
    def __init__(self, files: Mapping[str, str], layout: Layout, database: Path) -> None:
        self._files, self._project = files, layout.draft / "study"
        self._paths = DbtPaths(self._project, self._project / "target", layout.logs, database)
        self._manifest: Any = None

    def parse(self, packaged: Sequence[Any]) -> None:
        """Raise InputError for the faults that show without running anything."""
        public = {model.name: model.schema for model in packaged if model.schema in _PUBLIC_SCHEMAS}
        if taken := [name for name in self._files if _model_name(name) in public]:
            rule = "one of burdenhouse's own tables has this name."
            raise InputError([Problem(name, rule, "Rename the file.") for name in taken])
        self._write_project(public)
        self._manifest = self._run(["parse", "--no-partial-parse"]).result
        if problems := list(self._misplaced()):
            raise InputError(problems)

    def build(self, on_progress: Callable[[int, int], None]) -> list[Problem]:
        """Build the models and run their tests. Raises InputError, or returns the warnings."""
        selection = ["--exclude", f"tag:{_STAND_IN},resource_type:model"]
        outcome = self._run(
            ["build", *selection, "--indirect-selection", "empty"], [progress_listener(on_progress)]
        )
        results = sorted(outcome.result.results, key=lambda result: result.node.unique_id)
        if errors := [_problem(each) for each in results if each.status in ("error", "fail")]:
            raise InputError(errors)
        return [_problem(each) for each in results if each.status == "warn"]

    def _write_project(self, public: Mapping[str, str]) -> None:
        stand_ins = {
            f"{_PACKAGED}/{name}.sql": f"{{{{ config(schema='{schema}', tags=['{_STAND_IN}']) }}}}"
            for name, schema in public.items()
        }
        for name, text in {**self._files, **stand_ins, "dbt_project.yml": yaml.safe_dump(_PROJECT)}.items():
            (self._project / name).parent.mkdir(parents=True, exist_ok=True)
            (self._project / name).write_text(text, encoding="utf-8")
        (self._project / "macros").mkdir()
        shutil.copyfile(ROOT / "macros" / "naming.sql", self._project / "macros" / "naming.sql")

    def _misplaced(self) -> Iterator[Problem]:
        for node in self._manifest.nodes.values():
            if node.resource_type != "model" or _path(node) not in self._files:
                continue
            if node.schema.lower() in _PRIVATE_SCHEMAS:
                yield Problem(_path(node), f"the schema {node.schema} is burdenhouse's own.", "Name another.")
            if node.config.materialized not in ("view", "ephemeral") and self._reads_audit(node):
                rule = "the audit tables are filled last of all, so a table made from them would be empty."
                yield Problem(_path(node), rule, "Make it a view: {{ config(materialized='view') }}")

    def _reads_audit(self, node: Any) -> bool:
        parents = filter(None, map(self._manifest.nodes.get, node.depends_on_nodes))
        return any(
            self._reads_audit(parent) if _path(parent) in self._files else parent.schema == "audit"
            for parent in parents
        )

    def _run(self, arguments: Sequence[str], callbacks: Sequence[Callable[[Any], None]] = ()) -> Any:
        outcome = run_dbt([*arguments, *QUIET], self._paths, self._manifest, callbacks)
        for fault in (outcome.exception, *(each.message for each in getattr(outcome.result, "results", []))):
            if full_disk_in(fault):
                raise RuntimeError(str(fault))
        if outcome.exception:
            message = str(outcome.exception)
            raise InputError(
                [Problem(self._named_in(message), "dbt cannot read this.", _MEND, _lines(message))]
            )
        return outcome

    def _named_in(self, message: str) -> str:
        """dbt names a file by its path, by its path inside models/, or by its model."""
        text = message.replace("\\", "/")
        spellings: tuple[Callable[[str], str], ...] = (
            lambda name: name,
            lambda name: f" {name.partition('/')[2]}",
            lambda name: f"model.study.{PurePosixPath(name).stem}",
        )
        named = ([name for name in self._files if spelt(name) in text] for spelt in spellings)
        return ", ".join(next(filter(None, named), [f"{MODELS_FOLDER}/"]))


def _model_name(file: str) -> str | None:
    path = PurePosixPath(file.lower())
    return path.stem if path.suffix in (".sql", ".py") else None


def _path(node: Any) -> str:
    return Path(node.original_file_path).as_posix()


def _problem(result: Any) -> Problem:
    is_model = result.node.resource_type == "model"
    rule = "the model failed." if is_model else f"the test {result.node.name} failed."
    return Problem(_path(result.node), rule, _MEND, _lines(str(result.message)))


def _lines(message: str) -> tuple[str, ...]:
    """The last lines, which in a traceback say the most."""
    return tuple(line for line in message.splitlines() if line.strip())[-_MOST_LINES:]
