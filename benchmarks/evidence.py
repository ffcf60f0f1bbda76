"""Time a continuous pair beside IHME's bopforge, on one simulated literature, and check that they agree.

The peer takes a minute or two, in a venv of its own.
"""

import csv
import json
import os
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from threadpoolctl import threadpool_limits

from benchmarks.comparisons import checked_gaps, peer_python
from benchmarks.evidence_simulation import CURVES, simulated_literature
from burdenhouse.methods.evidence import FitSettings, Studies, fit_spline

PEER = (
    "bopforge==0.2.1",
    "mrtool==0.2.2",
    "limetr==0.0.8",
    "xspline==0.0.8",
    "numpy==1.26.4",
    "scipy==1.17.1",
    "pandas==3.0.6",
)
SAME_KNOTS_TOLERANCE = 0.02
OWN_KNOTS_TOLERANCE = 0.05
COLUMNS = (
    "study_id",
    "ln_rr",
    "ln_rr_se",
    "ref_risk_lower",
    "ref_risk_upper",
    "alt_risk_lower",
    "alt_risk_upper",
)


def run(scratch: Path) -> dict[str, Any]:
    """CPU seconds on one thread. Our whole fit is set against the peer's spline stage alone."""
    curve, monotone = CURVES["levelling off"]
    studies = simulated_literature(curve, seed=0, outliers=3).studies
    settings = FitSettings(monotone=monotone)
    peer = _run_peer(scratch.resolve() / "evidence", studies, settings)

    with threadpool_limits(1):
        # One cold run, like the peer's.
        started = time.process_time()
        own_knots = fit_spline(studies, settings)
        cpu_seconds = time.process_time() - started
        same_knots = fit_spline(studies, replace(settings, knots=peer["knots"], levels=peer["levels"]))

    if own_knots.score is None or same_knots.score is None:
        raise RuntimeError(f"We give no score where bopforge gives {peer['score']:.3f}.")
    levels, (start, end) = np.array(peer["levels"]), peer["score_range"]
    ln_rr_gaps = np.abs(same_knots.curve.ln_rr - peer["ln_rr"])[(levels >= start) & (levels <= end)]
    gaps = checked_gaps(
        "bopforge",
        ln_rr_gap_same_knots=(float(ln_rr_gaps.max()), SAME_KNOTS_TOLERANCE),
        score_gap_same_knots=(abs(same_knots.score - peer["score"]), SAME_KNOTS_TOLERANCE),
        score_gap_own_knots=(abs(own_knots.score - peer["score"]), OWN_KNOTS_TOLERANCE),
    )
    return {
        "peer": f"bopforge {peer['version']}",
        "simulated_rows": int(own_knots.rows.trimmed.size),
        "members": settings.members,
        "peer_pipeline_cpu_seconds": peer["pipeline_cpu_seconds"],
        "peer_spline_cpu_seconds": peer["spline_cpu_seconds"],
        "cpu_seconds": cpu_seconds,
        "times_as_fast": peer["spline_cpu_seconds"] / cpu_seconds,
        **gaps,
    }


def _run_peer(folder: Path, studies: Studies, settings: FitSettings) -> dict[str, Any]:
    for name in ("inputs", "outputs"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    with (folder / "inputs" / "simulated-pair.csv").open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["seq", "risk_type", "risk_unit", *COLUMNS])
        for seq, row in enumerate(zip(*(getattr(studies, name) for name in COLUMNS), strict=True)):
            writer.writerow([seq, "continuous", "units", *row])
    (folder / "inputs" / "settings.yaml").write_text(yaml.safe_dump({"default": _peer_settings(settings)}))

    python = peer_python(folder / "venv", *PEER)
    one_thread = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
    environment = os.environ | one_thread | {"MPLBACKEND": "Agg", "MPLCONFIGDIR": str(folder / "matplotlib")}
    script = Path(__file__).with_name("evidence_peer.py")
    subprocess.run([python, "-I", script, folder], check=True, stdout=sys.stderr, env=environment)
    return json.loads((folder / "result.json").read_text())


def _peer_settings(settings: FitSettings) -> dict[str, Any]:
    prior_sd = [settings.derivative_sd] * settings.curved_pieces + [settings.tail_slope_sd]
    return {
        "seed": settings.seed,
        "figure": {"show_ref": True},
        "fit_signal_model": {
            "cov_model": {
                "spline_degree": settings.degree,
                "spline_knots": np.linspace(0, 1, settings.interior_knots + 2).tolist(),
                "spline_knots_type": "domain",
                "spline_l_linear": settings.left_linear,
                "spline_r_linear": settings.right_linear,
                "prior_spline_monotonicity": settings.monotone,
                "prior_spline_maxder_gaussian": [[0.0] * len(prior_sd), prior_sd],
            },
            "knots_samples": {
                "knot_bounds": [list(bounds) for bounds in settings.knot_bounds],
                "min_dist": [settings.min_knot_gap] * (settings.interior_knots + 1),
                "num_samples": settings.members,
            },
            "signal_model": {"inlier_pct": settings.inlier_share},
            "signal_model_fit_model": {"outer_step_size": settings.trimming_step},
        },
        "select_bias_covs": {"cov_finder": {"pre_selected_covs": []}},
        "complete_summary": {
            "score": {"normalize_to_tmrel": settings.normalize_to_minimum},
            "draws": {
                "num_draws": 250,
                "num_points": 100,
                "quantiles": [0.025, 0.05, 0.5, 0.95, 0.975],
                "risk_lower": None,
                "risk_upper": None,
            },
        },
    }
