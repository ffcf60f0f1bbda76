"""Run: python -m benchmarks [NAME ...] [--scratch FOLDER]. Prints each benchmark's figures as JSON."""

import argparse
import json
import os
import platform
import tempfile
from pathlib import Path

import psutil

from benchmarks import (
    builds,
    cells,
    disease,
    disease_heart,
    ensemble_kernel,
    evidence,
    projection,
    reader,
    report,
    stgpr,
)

BENCHMARKS = {
    "world": builds.world,
    "scaling": builds.scaling,
    "full": builds.full,
    "surveys": builds.surveys,
    "ensembles": ensemble_kernel.run,
    "evidence": evidence.run,
    "stgpr": stgpr.run,
    "cells": cells.run,
    "reader": reader.run,
    "disease": disease.run,
    "projection": projection.run,
    "report": report.run,
    "heart": disease_heart.run,
}


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks", description="All inputs but those of `heart` are simulated."
    )
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(BENCHMARKS)}; all by default")
    parser.add_argument("--scratch", type=Path, help="where to build; `full` needs about 20 GB")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(BENCHMARKS):
        parser.error(f"no such benchmark: {', '.join(sorted(unknown))}")
    memory = round(psutil.virtual_memory().total / 1e9)
    print(
        json.dumps({"machine": platform.machine(), "cores": os.cpu_count(), "memory_gb": memory}), flush=True
    )
    with tempfile.TemporaryDirectory(dir=arguments.scratch) as scratch:
        for name in arguments.names or BENCHMARKS:
            print(json.dumps({name: BENCHMARKS[name](Path(scratch))}, indent=2), flush=True)


if __name__ == "__main__":
    main()
