"""Fit one continuous pair with IHME's bopforge. evidence.py runs this in the peer's venv.

Usage: python evidence_peer.py FOLDER, which holds inputs/simulated-pair.csv and inputs/settings.yaml.
"""

import json
import pickle
import sys
import time
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import yaml


def main(folder: Path) -> None:
    pipeline = import_module("bopforge.continuous_pipeline.__main__")
    ensemble_class = import_module("mrtool").MRBeRT
    fit_model = ensemble_class.fit_model
    seconds = {}

    def timed_fit(model: Any, **options: Any) -> None:
        started = time.process_time()
        fit_model(model, **options)
        seconds["spline_cpu_seconds"] = time.process_time() - started

    ensemble_class.fit_model = timed_fit
    started = time.process_time()
    pipeline.main(["-i", str(folder / "inputs"), "-o", str(folder / "outputs"), "-p", "simulated-pair"])
    seconds["pipeline_cpu_seconds"] = time.process_time() - started

    saved = folder / "outputs" / "simulated-pair"
    summary = yaml.safe_load((saved / "summary.yaml").read_text())
    estimates, rows = pd.read_csv(saved / "summary_estimates.csv"), pd.read_csv(saved / "simulated-pair.csv")
    knot_shares = pickle.loads((saved / "signal_model.pkl").read_bytes()).ensemble_knots[:, 1:-1]
    gamma = pickle.loads((saved / "linear_model.pkl").read_bytes()).gamma_soln
    lowest, highest = summary["risk_bounds"]
    result = {
        "version": version("bopforge"),
        "knots": (lowest + knot_shares * (highest - lowest)).tolist(),
        "levels": estimates["risk"].tolist(),
        "ln_rr": estimates["log_point_estimate"].tolist(),
        "score_range": summary["risk_score_bounds"],
        "score": corrected_score(summary, rows[rows["is_outlier"] == 0], gamma),
    }
    (folder / "result.json").write_text(json.dumps(result | seconds))


def corrected_score(summary: dict[str, Any], inliers: pd.DataFrame, gamma: np.ndarray) -> float:
    """The peer's score, with SE(beta) taken at the variances that it reports rather than at rescaled ones."""
    information = 0.0
    for _, study in inliers.groupby("study_id"):
        signal, slope = study["signal"].to_numpy(), study["re_signal"].to_numpy()
        covariance = np.diag(study["ln_rr_se"] ** 2) + gamma[0] * np.outer(slope, slope) + gamma[1]
        information += signal @ np.linalg.solve(covariance, signal)
    beta, saved_se = summary["beta"]
    between = summary["gamma"][0] + 2 * summary["gamma"][1]
    corrected, saved = beta - 1.645 * np.sqrt(np.array([1 / information, saved_se**2]) + between)
    return float(summary["score"] * corrected / saved)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
