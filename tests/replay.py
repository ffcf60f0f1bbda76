"""Running the project's models and checks without dbt's and Great Expectations' work around each.

That work is most of a small build, so most tests' builds compile once and replay. Builds from the command
line or in `through_dbt` replay nothing, and a test holds the two ways equal. Refused builds are checked by
Great Expectations itself.
"""

from contextlib import contextmanager
from functools import cache
from graphlib import TopologicalSorter
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

import duckdb

from burdenhouse.partitions.stored import using
from burdenhouse.project import ROOT
from burdenhouse.warehouse import draft
from burdenhouse.warehouse.dbt_runner import Dbt
from burdenhouse.warehouse.expectations import Guard
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout


@cache
def _compiled():
    """Every seed and model in order, with its code, and the partitioned ones' program."""
    with TemporaryDirectory() as folder:
        dbt = Dbt(Layout(Path(folder)), Path(folder) / WAREHOUSE_FILE, 0)
        results = dbt._quietly(
            ["compile", "--select", "resource_type:model", "--indirect-selection", "empty"]
        ).results
        nodes = {result.node.unique_id: result.node for result in results}
        nodes |= {key: node for key, node in dbt._manifest.nodes.items() if node.resource_type == "seed"}
        order = TopologicalSorter({key: nodes[key].depends_on_nodes for key in nodes}).static_order()
        return [(nodes[key], _code(nodes[key])) for key in order if key in nodes], dbt.compile_partitioned()


def _code(node):
    relation = f"{node.schema}.{node.name}"
    if node.resource_type == "seed":
        path, types = ROOT / node.original_file_path, node.config.column_types
        # DuckDB refuses an empty list of types.
        options = f"header = true, types = {types}" if types else "header = true"
        return f"create table {relation} as from read_csv('{path}', {options})"
    if node.language == "python":
        module = {}
        exec(node.compiled_code, module)
        return module
    return f"create {node.config.materialized} {relation} as ({node.compiled_code}\n)"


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
    def build(self, select, exclude, on_progress):
        steps = _compiled()[0]
        nodes = [node for node, _ in steps]
        wanted = _selected(nodes, select or ["resource_type:model"]) - _selected(nodes, exclude)
        # Hooks and descriptions are dbt's to apply.
        hooked = [node.name for node in nodes if node.unique_id in wanted and node.config.post_hook]
        with duckdb.connect(self._database) as connection, using(self._fits):
            for schema in {node.schema for node in nodes if node.unique_id in wanted}:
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
            if hooked:
                connection.execute(_draw_functions())

    def compile_partitioned(self):
        return _compiled()[1]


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
            ((count,),) = self._faults(entry).aggregate("count(*)").fetchall()
            yield self._result(layer, entry, "query", count)


def through_great_expectations():
    return mock.patch.object(draft, "Guard", Guard)


@contextmanager
def through_dbt():
    """Nothing is replayed."""
    with mock.patch.object(draft, "Dbt", Dbt), through_great_expectations():
        yield
