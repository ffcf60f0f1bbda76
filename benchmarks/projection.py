"""What a projection of 30 years and life tables add to a build of the simulated clean-stove example.

Usage: python -m benchmarks.projection [PLACES].
"""

import json
import os
import sys
import tempfile
from pathlib import Path
from typing import Any

import yaml

from benchmarks.builds import fresh_example, timed_build

_PROJECTION_TABLES = ("mortality_drivers", "fertility", "covariates")


def run(scratch: Path, places: int = 204) -> dict[str, Any]:
    figures: dict[str, Any] = {"places": places}
    for name, changes in (("neither", {"projection": None, "life_tables": False}), ("both", {})):
        folder = fresh_example("clean-stoves", scratch, places=places)
        path = folder / "study.yml"
        settings = yaml.safe_load(path.read_text(encoding="utf-8")) | changes
        if changes:
            for entry in [each for each in settings["inputs"] if each["table"] in _PROJECTION_TABLES]:
                settings["inputs"].remove(entry)
                (folder / entry["path"]).unlink()
        path.write_text(yaml.safe_dump(settings), encoding="utf-8")
        start = _cpu_seconds()
        figures[name] = timed_build(folder) | {"cpu_seconds": round(_cpu_seconds() - start, 1)}
    added = figures["both"]["cpu_seconds"] - figures["neither"]["cpu_seconds"]
    return figures | {"added_cpu_seconds_per_place": round(added / places, 2)}


def _cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        print(json.dumps(run(Path(folder), *map(int, sys.argv[1:])), indent=2))
