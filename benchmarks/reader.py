"""The reader's CPU time and memory on simulated files, as ratios: between sizes, and between forms."""

import gzip
import multiprocessing
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv

from burdenhouse.intake.loader import Intake, read_file
from burdenhouse.intake.names import KINDS, Hierarchy
from burdenhouse.intake.units import Measures
from burdenhouse.intake.values import Context
from burdenhouse.project import read_seed
from burdenhouse.settings.inputs import Source
from burdenhouse.study import InputFile

VALUES, GROWTH = 150_000, 4
_LABELS = "location,sex,age,cause,measure,metric"


def _lines(count: int, header: str, columns: int, places: list[str] | None = None) -> str:
    places = places or [row["iso3"] for row in read_seed("locations") if row["iso3"]]
    numbers = np.random.default_rng(1).uniform(1, 900, (count, columns)).tolist()
    year = "2020," if header.startswith("year") else ""
    rows = (
        f"{places[row % len(places)]},Male,{row % 90},Stroke,Deaths,Number,{year}{','.join(map(str, values))}"
        for row, values in enumerate(numbers)
    )
    return "\n".join([f"{_LABELS},{header}", *rows])


def _clean(count: int, places: list[str] | None = None) -> bytes:
    return _lines(count, "year,val,lower,upper", 3, places).encode()


def _continental(count: int) -> bytes:
    text = _clean(count, ["Côte d'Ivoire", "Peru"]).decode()
    return text.replace(",", ";").replace(".", ",").encode("cp1252")


def _wide(count: int) -> bytes:
    return _lines(count // 50, ",".join(map(str, range(1970, 2020))), 50).encode()


def _draws(count: int) -> bytes:
    return _lines(count // 500, "year," + ",".join(f"draw_{draw}" for draw in range(500)), 500).encode()


#: Each makes a file with so many estimates, or draws.
FORMS: dict[str, Callable[[int], bytes]] = {
    "clean.csv": _clean,
    "packed.csv.gz": lambda count: gzip.compress(_clean(count), 1),
    "decimal_commas_in_a_code_page.csv": _continental,
    "years_as_columns.csv": _wide,
    "draws.csv": _draws,
    "every_place_unknown.csv": lambda count: _clean(count // 10, [f"P{n}" for n in range(count // 10)]),
}


def _measure(path: Path) -> tuple[float, int]:
    """CPU seconds, and the peak of Arrow's memory plus that of Python's and NumPy's."""
    context = Context({kind: Hierarchy(kind) for kind in KINDS}, Measures(), None)
    file = InputFile("burden", path, path.name, None, Source(), {}, {})

    def read() -> float:
        start, intake = time.process_time(), Intake()
        rows = sum(len(batch) for batch in read_file(file, "", context, intake))
        if bool(rows) == bool(intake.problems):
            raise RuntimeError(f"{path.name} was not read as expected: {intake.problems[:1]}")
        return time.process_time() - start

    pa.array([1.0], from_pandas=True)  # Arrow imports pandas at its first use, which is not to be counted.
    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1] + pa.default_memory_pool().max_memory()
    tracemalloc.stop()
    return read(), peak


def run(scratch: Path) -> dict[str, Any]:
    measured = {}
    for name, make in FORMS.items():
        for count in (VALUES, VALUES * GROWTH):
            (path := scratch / f"{count}_{name}").write_bytes(make(count))
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                measured[name, count] = process.submit(_measure, path).result()
    start = time.process_time()
    pyarrow.csv.read_csv(scratch / f"{VALUES * GROWTH}_clean.csv", pyarrow.csv.ReadOptions(use_threads=False))
    parsing = time.process_time() - start
    figures: dict[str, Any] = {"values": [VALUES, VALUES * GROWTH]}
    for name in FORMS:
        (seconds, peak), (more_seconds, higher_peak) = (measured[name, count] for count in figures["values"])
        figures[name] = {
            "time_growth": round(more_seconds / seconds, 1),
            "memory_growth": round(higher_peak / peak, 1),
            "time_against_arrows_parsing_of_the_clean_file": round(more_seconds / parsing, 1),
        }
    return figures
