"""Whole builds of the simulated examples: beside the plain baseline, at GBD's size, and as they grow."""

import json
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import psutil

from benchmarks import stgpr
from benchmarks.baseline import attributable_burden
from benchmarks.comparisons import checked_gaps
from benchmarks.stgpr_simulation import simulated_world
from burdenhouse.examples import write_example
from burdenhouse.examples.grid import age_end, age_label, all_countries
from burdenhouse.warehouse.reading import open_warehouse

KEYS = ["location", "year", "sex", "age", "risk", "cause", "measure"]
# Three super-regions, so that Global is their only parent in common.
SLICE = ["ARM", "BRA", "NGA"]
# The fewest points, by doubling, at which the baseline's PAFs and their bounds are all within 0.1%, as
# ours must be. The coarse grid holds only the means to that.
GRID_POINTS, COARSE_GRID_POINTS = 128, 16
TOLERANCE = 1e-3
RANKING = """
    select risk, number, number_lower, number_upper from marts.attributable_burden
    where iso3 = ? and year = 2019 and sex = 'Both' and age = 'All ages'
        and cause = 'All causes' and measure = 'DALYs'
    order by number desc
"""


def world(scratch: Path) -> dict[str, Any]:
    folder = fresh_example("world", scratch)
    figures = timed_build(folder) | _size(folder)
    for name, points in (("baseline", GRID_POINTS), ("coarse_baseline", COARSE_GRID_POINTS)):
        seconds, rows = _project_baseline(folder, points, figures["places"])
        figures[name] = {"seconds": round(seconds), "times_ours": round(seconds / figures["seconds"], 1)}
        figures[name] |= _agreement(folder, rows)
    gaps = {name: (figures["baseline"][name], TOLERANCE) for name in ("worst_paf_error", "worst_mean_error")}
    checked_gaps("the baseline", **gaps)
    figures["ranking_milliseconds"] = _time_ranking(folder)
    figures["unchanged"] = timed_build(folder)
    _change_one_country(folder)
    figures["one_country_changed"] = timed_build(folder)
    shutil.rmtree(folder)
    return figures


def full(scratch: Path) -> dict[str, Any]:
    return _build_once("full", scratch)


def surveys(scratch: Path) -> dict[str, Any]:
    """ST-GPR's simulated world, from files to marts."""
    world, folder = simulated_world(stgpr.DESIGN, seed=0), scratch / "surveys"
    (folder / "inputs").mkdir(parents=True)
    data, starts = world.data, 5 * world.data.age
    countries = np.array([country.iso3 for country in all_countries()])
    columns = {
        "location": countries[data.place - np.flatnonzero(world.grid.is_national)[0]],
        "year": world.grid.years[data.year],
        "sex": np.array(["Male", "Female"])[data.sex],
        "age": [age_label(start, age_end(start)) for start in starts],
        "source": data.survey,
        "val": data.value,
        "se": np.sqrt(data.variance),
    }
    observations = pd.DataFrame(columns).assign(risk="Smoking", category="current")
    observations.to_csv(folder / "inputs" / "exposure_observations.csv", index=False)
    (folder / "study.yml").write_text("exposure_models: [{places: all}]")
    figures = timed_build(folder)
    with open_warehouse(folder) as connection:
        figures["cells"] = connection.sql("select count(*) from marts.exposure_series").fetchall()[0][0]
    shutil.rmtree(folder)
    return figures


def scaling(scratch: Path) -> dict[str, Any]:
    """Twenty countries for one year, and then ten times the places or the years."""
    small = _build_once("world", scratch, places=20)
    figures = {"small": small}
    for name, options in (("places", {"places": 200}), ("years", {"places": 20, "years": range(2010, 2020)})):
        large = _build_once("world", scratch, **options)
        ratios = {f"times_{key}": round(large[key] / small[key], 2) for key in ("seconds", "peak_gb")}
        figures[f"ten_times_the_{name}"] = large | ratios
    return figures


def fresh_example(name: str, scratch: Path, **options: Any) -> Path:
    folder = scratch / name
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    write_example(name, folder, **options)
    return folder


def _build_once(name: str, scratch: Path, **options: Any) -> dict[str, Any]:
    folder = fresh_example(name, scratch, **options)
    figures = timed_build(folder) | _size(folder)
    shutil.rmtree(folder)
    return figures


def timed_build(folder: Path) -> dict[str, Any]:
    """Wall time of the command, and the peak of the resident memory of all its processes together."""
    command = [sys.executable, "-m", "burdenhouse", "build", str(folder), "--json"]
    started, peak = time.perf_counter(), 0
    with psutil.Popen(command, stdout=subprocess.PIPE) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(p.memory_info().rss for p in (process, *process.children(recursive=True)))
                )
            time.sleep(0.1)
        seconds, summary = time.perf_counter() - started, json.load(process.stdout)
    if process.returncode:
        raise RuntimeError(f"The build failed: {summary['error']}")
    figures = {"seconds": round(seconds, 1), "peak_gb": round(peak / 1e9, 2), "status": summary["status"]}
    if summary["status"] == "built":
        figures |= {key: summary[key] for key in ("timings", "partitions", "partitions_reused")}
    return figures


def _size(folder: Path) -> dict[str, Any]:
    with open_warehouse(folder) as connection:
        query = "select count(*), count(distinct location) from marts.attributable_burden"
        [(rows, places)] = connection.sql(query).fetchall()
    stored = sum(path.stat().st_size for path in (folder / ".burdenhouse").rglob("*") if path.is_file())
    warehouse = (folder / "warehouse.duckdb").stat().st_size
    return {
        "rows": rows,
        "places": places,
        "warehouse_gb": round(warehouse / 1e9, 2),
        "cache_gb": round(stored / 1e9, 2),
    }


def _project_baseline(folder: Path, points: int, places: int) -> tuple[float, pd.DataFrame]:
    """The baseline's time for all places, from the time that two more countries and Global add to one."""

    def timed(countries: Sequence[str]) -> tuple[float, pd.DataFrame]:
        started = time.perf_counter()
        rows = attributable_burden(folder, draws=500, seed=1, places=countries, grid_points=points)
        return time.perf_counter() - started, rows

    (one, _), (all_three, rows) = timed(SLICE[:1]), timed(SLICE)
    # A third of the added places are parents, which are cheap, against an eighth in the world: this errs low.
    return one + (all_three - one) / 3 * (places - 1), rows[rows.location != "Global"]


def _agreement(folder: Path, baseline: pd.DataFrame) -> dict[str, Any]:
    with open_warehouse(folder) as connection:
        ours = connection.execute("select * from marts.attributable_burden where iso3 in ?", [SLICE]).df()
    both = baseline.merge(ours, "outer", KEYS, suffixes=("_baseline", ""), indicator=True, validate="1:1")
    if (both["_merge"] != "both").any():
        raise RuntimeError("The build and the baseline report different rows.")

    def worst(columns: Sequence[str], floor: float) -> float:
        ours, theirs = both[list(columns)].to_numpy(), both[[f"{c}_baseline" for c in columns]].to_numpy()
        # Age-standardised rows have only rates. A value that one side alone lacks makes the result NaN.
        errors = np.abs(ours - theirs) / np.maximum(np.abs(ours), floor)
        return float(f"{errors[~(np.isnan(ours) & np.isnan(theirs))].max():.2g}")

    return {
        "rows_compared": len(both),
        # A PAF under 0.001 counts as 0.001.
        "worst_paf_error": worst(["paf", "paf_lower", "paf_upper"], 1e-3),
        "worst_mean_error": worst(["number", "rate_per_100k"], 1e-9),
    }


def _time_ranking(folder: Path) -> dict[str, float]:
    """Each country is asked for on a new connection, so that DuckDB has none of it in memory."""
    times = []
    for country in ("ARM", "BRA", "CHN", "FRA", "IND", "NGA", "USA"):
        with open_warehouse(folder) as connection:
            started = time.perf_counter()
            rows = connection.execute(RANKING, [country]).fetchall()
            times.append(1000 * (time.perf_counter() - started))
        if not rows:
            raise RuntimeError(f"{country} has no ranking.")
    return {"median": round(statistics.median(times), 1), "slowest": round(max(times), 1)}


def _change_one_country(folder: Path) -> None:
    path = folder / "inputs" / "exposure.csv"
    exposure = pd.read_csv(path, dtype=str, keep_default_na=False)
    row = exposure.index[(exposure.location == "BRA") & (exposure.sd != "")][0]
    exposure.loc[row, "sd"] = str(1.1 * float(exposure.loc[row, "sd"]))
    exposure.to_csv(path, index=False)
