"""The partitioned dbt models as dbt compiled them, run on one batch of places in a private DuckDB.

dbt itself can run these models, on the whole study at once. Running its compiled code here instead
bounds the memory, spares each batch dbt's start-up, and hands draws on in Arrow without storing them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import duckdb
import pyarrow as pa

from burdenhouse.partitions.formulas import MARKER, evaluate


@dataclass(frozen=True)
class Model:
    name: str
    is_python: bool
    #: Compiled code, in which every relation goes by its bare name.
    code: str
    reads: tuple[str, ...]
    tags: tuple[str, ...]


@dataclass(frozen=True)
class Program:
    #: Each after those that it reads.
    models: tuple[Model, ...]
    #: The warehouse's relations that the models read, by bare name.
    inputs: Mapping[str, str]

    @property
    def summed(self) -> list[str]:
        """The last models that are computed from a place's own inputs. A parent place's are sums instead."""
        return [model.name for model in self.models if "summed" in model.tags]

    @property
    def results(self) -> list[str]:
        """The models that the marts read. Each partition's rows are stored, and they see the union."""
        return [model.name for model in self.models if "stored" in model.tags]

    def steps(self, given: Sequence[str] = ()) -> list[Model]:
        """The models that the results need, once the `given` ones are known."""
        needed, steps = set(self.results), []
        for model in reversed(self.models):
            if model.name in needed and model.name not in given:
                needed.update(model.reads)
                steps.append(model)
        return steps[::-1]

    def inputs_of(self, steps: Sequence[Model]) -> list[str]:
        return sorted({name for model in steps for name in model.reads if name in self.inputs})


def run_models(
    steps: Sequence[Model], tables: dict[str, pa.Table], keep: Sequence[str]
) -> dict[str, pa.Table]:
    """Run the models on `tables`, which is emptied as they finish with it, and return those in `keep`."""
    last_use = {name: position for position, model in enumerate(steps) for name in model.reads}
    # One thread gives sums in a fixed order. The cores are used by running several partitions at once.
    config: dict[str, Any] = {"threads": 1, "temp_directory": ""}
    with duckdb.connect(config=config) as connection:
        # DuckDB takes a worker process for a person at a prompt.
        connection.execute("set enable_progress_bar = false")
        for name, table in tables.items():
            connection.register(name, table)
        for position, model in enumerate(steps):
            if model.is_python:
                module = _python_module(model.code)
                tables[model.name] = module["model"](module["dbtObj"](tables.__getitem__), connection)
            elif MARKER in model.code:
                tables[model.name] = evaluate(model.code, connection, tables)
            else:
                tables[model.name] = connection.execute(model.code).to_arrow_table()
            connection.register(model.name, tables[model.name])
            for name in [name for name in tables if last_use.get(name) == position and name not in keep]:
                connection.unregister(name)
                del tables[name]
    return {name: tables[name] for name in keep}


@lru_cache(maxsize=64)
def _python_module(code: str) -> dict[str, Any]:
    module: dict[str, Any] = {}
    exec(code, module)  # The project's own model, compiled by dbt. No text of a study is in it.
    return module
