"""Running the project's models and checks without dbt's and Great Expectations' work around each.

That work is most of a small build, so most tests' builds compile once and replay. Builds from the command
line or in `through_dbt` replay nothing, and a test holds the two ways equal. In a refused build, Great
Expectations itself finds every fault.
"""

import csv
import hashlib
import inspect
import pickle
import sys
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from types import SimpleNamespace
from typing import ClassVar
from unittest import mock

import duckdb
from filelock import FileLock

from burdenhouse.partitions import runner, stored
from burdenhouse.partitions.program import Program
from burdenhouse.partitions.stored import using
from burdenhouse.project import ROOT, library_versions
from burdenhouse.warehouse import draft
from burdenhouse.warehouse.dbt_runner import Dbt
from burdenhouse.warehouse.expectations import Guard, _faults_query
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout, sql_text
from burdenhouse.warehouse.parts import idle_parts
from burdenhouse.warehouse.workspace import writing

_KEPT = ROOT / ".pytest_cache" / "replay"
# On small tables, threads, compression and large blocks cost more than they save.
_SMALL_TABLES = "set threads = 1; set force_compression = 'uncompressed'"
_SMALL_BLOCKS = {"default_block_size": 16384}
_POOL_THRESHOLDS = [
    (module, name, getattr(module, name))
    for module, name in ((runner, "_FEWEST_BATCHES_FOR_A_POOL"), (stored, "_FITS_PER_PROCESS"))
]


@cache
def _compiled():
    """Every seed and model in order, with its code, and the partitioned ones' program."""
    _KEPT.mkdir(parents=True, exist_ok=True)
    with FileLock(_KEPT / "lock"):
        path = _KEPT / "compiled.pickle"
        kept = pickle.loads(path.read_bytes()) if path.exists() else {"code": {}}
        digest = _digest(
            "dbt_project.yml", "macros/*", "models/**/*.*", "python_models/**/*.py", "seeds/**/*.*"
        )
        if kept.get("digest") != digest:
            kept = _compile(kept["code"]) | {"digest": digest}
            path.write_bytes(pickle.dumps(kept))
    nodes = kept["nodes"]
    order = TopologicalSorter({key: nodes[key].depends_on_nodes for key in nodes}).static_order()
    return [(nodes[key], _code(nodes[key])) for key in order if key in nodes], kept["program"]


def _kept_dbt():
    """dbt keeps its parse here, for every process of the tests."""
    return Dbt(Layout(_KEPT), _KEPT / WAREHOUSE_FILE, 0)


def _compile(known):
    """dbt compiles only the models whose code is not `known` from the last run."""
    dbt = _kept_dbt()
    shared = _digest("dbt_project.yml", "macros/*", "models/*/inputs.yml")
    keys = {node.name: (shared, node.path, node.raw_code, *_reads(dbt, node)) for node in dbt.models()}
    code = {key: known[key] for key in keys.values() if key in known}
    if changed := [name for name, key in keys.items() if key not in code]:
        selection = (
            ["resource_type:model"] if not code else [f"resource_type:model,{name}" for name in changed]
        )
        results = dbt._quietly(["compile", "--select", *selection, "--indirect-selection", "empty"]).results
        code |= {keys[result.node.name]: result.node.compiled_code for result in results}
    nodes = {
        key: _plain(node, code.get(keys.get(node.name)))
        for key, node in dbt._manifest.nodes.items()
        if node.resource_type in ("model", "seed")
    }
    return {"code": code, "nodes": nodes, "program": dbt.compile_partitioned()}


def _reads(dbt, node):
    return [dbt._manifest.nodes[key].schema for key in node.depends_on_nodes if key in dbt._manifest.nodes]


def _plain(node, code):
    """What a replay needs of dbt's node, which takes seconds to import."""
    names = ["unique_id", "name", "schema", "tags", "description", "original_file_path", "depends_on_nodes"]
    return SimpleNamespace(
        **{name: getattr(node, name) for name in names},
        resource_type=node.resource_type.value,
        is_python=getattr(node, "language", None) == "python",
        compiled_code=code,
        materialized=node.config.materialized,
        column_types=dict(node.config.column_types),
        is_hooked=bool(node.config.post_hook),
        is_described=bool(node.config.persist_docs),
        columns={
            name: SimpleNamespace(data_type=column.data_type, description=column.description)
            for name, column in node.columns.items()
        },
    )


def _digest(*patterns):
    paths = [Path(__file__), *(path for pattern in patterns for path in sorted(ROOT.glob(pattern)))]
    files = [(str(path), path.read_bytes()) for path in paths if "__pycache__" not in path.parts]
    return hashlib.sha256(repr((library_versions(), inspect.getsource(Dbt), files)).encode()).hexdigest()


def _code(node):
    relation = f"{node.schema}.{node.name}"
    if node.resource_type == "seed":
        path = ROOT / node.original_file_path
        options = _seed_options(path, node.column_types)
        return f"create table {relation} as from read_csv({sql_text(path)}, {options})"
    if node.is_python:
        module = {}
        exec(node.compiled_code, module)
        return module
    return f"create {node.materialized} {relation} as ({node.compiled_code}\n)"


def _seed_options(path, types):
    with path.open(encoding="utf-8", newline="") as file:
        names = next(csv.reader(file))
    if set(names) <= set(types):
        # Detecting a small file's format takes longer than reading it.
        columns = {name: types[name] for name in names}
        return f"header = true, auto_detect = false, escape = '\"', columns = {columns}"
    # DuckDB refuses an empty list of types.
    return f"header = true, types = {types}" if types else "header = true"


def _descriptions(node):
    relation = f"{node.schema}.{node.name}"
    kind = "view" if node.materialized == "view" else "table"
    yield f"comment on {kind} {relation} is {sql_text(node.description)}"
    for name, column in node.columns.items():
        yield f'comment on column {relation}."{name}" is {sql_text(column.description)}'


def _selected(nodes, selectors):
    chosen = set()
    for selector in selectors:
        method, value = selector.removesuffix("+").split(":")
        found = set()
        for node in nodes:
            is_named = value in node.tags if method == "tag" else node.resource_type == value
            if is_named or (selector.endswith("+") and found.intersection(node.depends_on_nodes)):
                found.add(node.unique_id)
        chosen |= found
    return chosen


class Replay(Dbt):
    stores_descriptions = False

    def models(self):
        return [node for node, _ in _compiled()[0] if node.resource_type == "model"]

    def build(self, select, exclude, on_progress):
        steps = _compiled()[0]
        nodes = [node for node, _ in steps]
        wanted = _selected(nodes, select or ["resource_type:model"]) - _selected(nodes, exclude)
        built = [node for node in nodes if node.unique_id in wanted]
        with duckdb.connect(self._database) as connection, using(self._fits):
            connection.execute(_SMALL_TABLES)
            for schema in {node.schema for node in built}:
                connection.execute(f"create schema if not exists {schema}")
            for node, code in steps:
                if node.unique_id not in wanted:
                    continue
                if isinstance(code, str):
                    connection.execute(code)
                    continue
                rows = code["model"](code["dbtObj"](lambda name: connection.sql(f"from {name}")), connection)
                connection.register("python_rows", rows)
                connection.execute(f"create table {node.schema}.{node.name} as from python_rows")
                connection.unregister("python_rows")
            if any(node.is_hooked for node in built):
                connection.execute(_draw_functions())
            if self.stores_descriptions:
                comments = [each for node in built if node.is_described for each in _descriptions(node)]
                connection.execute(";".join(["begin", *comments, "commit"]))

    def compile_partitioned(self, idle_parts=()):
        program = _compiled()[1]
        models = tuple(model for model in program.models if not set(idle_parts) & set(model.tags))
        read = {name for model in models for name in model.reads}
        inputs = program.inputs | {
            each.name: f"intermediate.{each.name}" for each in program.models if each not in models
        }
        return Program(models, {name: each for name, each in inputs.items() if name in read})


@cache
def _draw_functions():
    macro = (ROOT / "macros" / "draw_functions.sql").read_text()
    return macro.partition("create_draw_functions() %}")[2].partition("{% endmacro")[0]


class DirectGuard(Guard):
    """Runs each expectation's query itself."""

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        pass

    def _validate(self, layer, entries):
        for entry in entries:
            yield self._result(layer, entry, "query", _count_faults(self._connection, entry))


class SparingGuard(Guard):
    """Great Expectations runs an expectation when a process first meets it, and whenever it fails."""

    _met: ClassVar[set] = set()

    def _validate(self, layer, entries):
        wanted = [entry for entry in entries if self._is_new(entry) or _count_faults(self._connection, entry)]
        checks = {check.name: check for check in super()._validate(layer, wanted)} if wanted else {}
        return [checks.get(entry["name"]) or self._result(layer, entry, "query", 0) for entry in entries]

    def _is_new(self, entry):
        key = entry["name"], entry["relation"]
        is_new = key not in self._met
        self._met.add(key)
        return is_new


def _count_faults(connection, entry):
    faults = _faults_query(entry).replace("{batch}", entry["relation"])
    return connection.execute(f"select count(*) from ({faults})").fetchall()[0][0]


def _undescribed_idle_parts(connection, models):
    """Each comment on a column rewrites its table."""
    idle = idle_parts(connection, models)
    if Replay.stores_descriptions:
        return idle
    return replace(idle, stand_ins=tuple(each for each in idle.stand_ins if not each.startswith("comment")))


@contextmanager
def _writing_small_tables(database, memory_bytes):
    if not database.exists():
        duckdb.connect(database, config=_SMALL_BLOCKS).close()
    with writing(database, memory_bytes) as connection:
        connection.execute(_SMALL_TABLES)
        yield connection


def replaying():
    return mock.patch.multiple(
        draft,
        Dbt=Replay,
        Guard=DirectGuard,
        idle_parts=_undescribed_idle_parts,
        writing=_writing_small_tables,
    )


@contextmanager
def process_pools(allowed=True):
    """Builds in tests start none unless asked to: the other cores are busy with other tests."""
    with ExitStack() as stack:
        for module, name, threshold in _POOL_THRESHOLDS:
            stack.enter_context(mock.patch.object(module, name, threshold if allowed else sys.maxsize))
        yield


def with_descriptions():
    """Replayed builds store the comments on tables and columns, as dbt's do."""
    return mock.patch.object(Replay, "stores_descriptions", True)


def through_great_expectations(guard=Guard):
    return mock.patch.object(draft, "Guard", guard)


@contextmanager
def through_dbt():
    """Nothing is replayed."""
    _compiled()
    with FileLock(_KEPT / "lock"):
        _kept_dbt().models()
    with mock.patch.multiple(draft, Dbt=Dbt, Guard=Guard, idle_parts=idle_parts, writing=writing):
        yield
