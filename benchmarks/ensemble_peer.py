"""Fit and evaluate ensembles with IHME's risk-distributions. ensemble_kernel.py runs this in the peer's venv.

Usage: python ensemble_peer.py JOB.npz RESULT.npz
"""

import sys
import time
from importlib import import_module
from importlib.metadata import version

import numpy as np
import pandas as pd

# The peer's names for the twelve families.
FAMILIES = "betasr exp gamma gumbel invgamma invweibull llogis lnorm mgamma mgumbel norm weibull"


def main(job_path: str, result_path: str) -> None:
    peer = import_module("risk_distributions")
    job = np.load(job_path)
    mean, sd, levels = pd.Series(job["mean"]), pd.Series(job["sd"]), job["levels"]
    weights = pd.DataFrame(1 / 12, index=mean.index, columns=FAMILIES.split())

    started = time.process_time()
    ensemble = peer.EnsembleDistribution(weights, mean=mean, sd=sd)
    density = np.column_stack([ensemble.pdf(pd.Series(column)) for column in levels.T])
    cpu_seconds = time.process_time() - started

    np.savez(result_path, density=density, cpu_seconds=cpu_seconds, version=version("risk-distributions"))


if __name__ == "__main__":
    main(*sys.argv[1:])
