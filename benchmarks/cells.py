"""Build a simulated world of a million grid cells, and compare its binned PAFs with those of every cell."""

import runpy
import time
from pathlib import Path
from types import SimpleNamespace
from typing import Any
from unittest import mock

import duckdb
import numpy as np
import pandas as pd

import burdenhouse
from burdenhouse.examples import cells as example
from burdenhouse.examples.grid import all_countries
from burdenhouse.methods.cells import pafs
from burdenhouse.project import ROOT
from burdenhouse.warehouse.reading import open_warehouse

CELLS, YEAR, COMPARED_PLACES = 1_000_000, 2019, 12
#: The range of the countries' typical levels, and the SD of ln(level) within one.
POLLUTANTS = {"Ambient particulate matter pollution": (5, 90, 0.4), "Ambient ozone pollution": (30, 65, 0.08)}
OZONE_RISK = {"risk": "Ambient ozone pollution", "cause": "Chronic obstructive pulmonary disease", "per": 10}


def run(scratch: Path) -> dict[str, Any]:
    folder = _write_study(scratch / "cells")
    result = burdenhouse.build(folder)
    with open_warehouse(folder) as connection:
        return {"cells": CELLS, "timings": result.timings} | _measure(connection)


def _measure(connection: duckdb.DuckDBPyConnection) -> dict[str, Any]:
    figures = {"bins": connection.sql("from intermediate.int_grid_bins").shape[0]}
    for model in ("int_grid_results", "int_temperature_results"):
        figures[f"{model}_cpu_seconds"] = round(_timed_pafs(connection, model)[1], 1)
    places = f"(from intermediate.int_mechanism_places order by hash(location) limit {COMPARED_PLACES})"
    unbinned = "(select *, population as weight from intermediate.int_grid_cells)"
    found, seconds = _timed_pafs(connection, "int_grid_results", int_mechanism_places=places)
    with mock.patch.object(pafs, "BINS_PER_DRAW", CELLS):
        exact, exact_seconds = _timed_pafs(
            connection, "int_grid_results", int_mechanism_places=places, int_grid_bins=unbinned
        )
    error = np.abs(found - exact)
    relative = error / np.maximum(np.abs(exact), 1e-30)
    return figures | {
        "compared_pafs": len(exact),
        "unbinned_times_binned": round(exact_seconds / seconds, 1),
        "worst_relative_error_of_means": float(relative[:, 0].max()),
        "worst_relative_error_of_bounds": float(relative[:, 1:].max()),
        "worst_absolute_error": float(error.max()),
    }


def _timed_pafs(
    connection: duckdb.DuckDBPyConnection, model: str, **changes: str
) -> tuple[np.ndarray, float]:
    started = time.process_time()
    rows = rerun(connection, model, **changes)
    return rows[rows.kind == "paf"][["val", "lower", "upper"]].to_numpy(), time.process_time() - started


def rerun(connection: duckdb.DuckDBPyConnection, model: str, **changes: str) -> pd.DataFrame:
    """A Python model's rows on a built warehouse, with some relations replaced by subqueries."""
    built = connection.sql(
        "select table_name, table_schema || '.' || table_name from information_schema.tables"
    )
    relations = dict(built.fetchall()) | changes
    named = connection.sql("select name from intermediate.int_mechanism_inputs").fetchall()
    inputs = pd.DataFrame([(name, relations[name]) for (name,) in named], columns=["name", "relation"])

    def ref(name: str) -> duckdb.DuckDBPyRelation:
        if name == "int_mechanism_inputs":
            return connection.from_df(inputs)
        return connection.sql(f"from {relations[name]}")

    code = runpy.run_path(str(ROOT / "python_models" / "cells" / f"{model}.py"))
    return code["model"](SimpleNamespace(ref=ref), connection).to_pandas()


def _write_study(folder: Path) -> Path:
    """The example's fuels, curves and temperatures. Each cell has an interval of its own width."""
    countries, random = all_countries(), np.random.default_rng(1)
    tables = example.tables(countries, [YEAR])
    ozone = pd.DataFrame([OZONE_RISK | {"val": 1.074, "lower": 1.014, "upper": 1.137}])
    tables["relative_risks"] = pd.concat([tables["relative_risks"], ozone])
    grids, places = [], np.array([country.iso3 for country in countries])
    for risk, (least, most, spread) in POLLUTANTS.items():
        count = CELLS // len(POLLUTANTS)
        place = random.integers(len(places), size=count)
        val = np.exp(random.uniform(np.log(least), np.log(most), len(places)))[place]
        val *= random.lognormal(0, spread, count)
        width = random.uniform(1.1, 1.4, count)
        columns = {"population": random.lognormal(5, 2, count), "val": val, "lower": val / width}
        grids.append(
            pd.DataFrame(
                {"risk": risk, "location": places[place], "cell": np.arange(count), **columns}
                | {"upper": val * width}
            )
        )
    tables["grid_cells"] = pd.concat(grids)
    causes = {*tables["relative_risks"].cause, *tables["temperature_risks"].cause}
    keys = {"location": places, "sex": ["Male", "Female"], "age": ["<5", "60-64"], "cause": sorted(causes)}
    burden = pd.MultiIndex.from_product([*keys.values()], names=[*keys]).to_frame(index=False)
    tables["burden"] = burden.assign(year=YEAR, measure="Deaths", metric="Number", val=100)
    (folder / "inputs").mkdir(parents=True)
    for name, table in tables.items():
        table.to_parquet(folder / "inputs" / f"{name}.parquet", index=False)
    return folder
