"""Ensemble densities against IHME's risk-distributions, and the PAF kernel's speed and error.

All exposures and risks here are simulated.
"""

import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.comparisons import checked_gaps, peer_python
from benchmarks.ensemble_reference import Population, paf_error, risk_of_draw
from burdenhouse.methods.continuous import mean_relative_risks
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.families import FAMILIES, fit, support
from burdenhouse.methods.risk_functions import Curve, Harmful, LogLinear, RiskFunction

PEER = "risk-distributions==2.3.5"
WEIGHTS = dict.fromkeys(FAMILIES, 1.0)
DRAWS = 500
CAUSES = 5
# Strata x risks in a national study by district.
WORKLOAD_ROWS = 8_160 * 10
# The peer finds four of its fits by Nelder-Mead, to about five digits.
DENSITY_TOLERANCE = 1e-4
PAF_TOLERANCE = 1e-3
# Points on each cause's curve; None for a log-linear risk.
RISK_SHAPES = {"log-linear": None, "curve of 10": 10, "curve of 40": 40, "curve of 100": 100}


def run(scratch: Path) -> dict[str, Any]:
    """Measure everything. Raises RuntimeError if the answers disagree with the peer or with quadrature."""
    return {
        "densities": densities_against_peer(scratch),
        "paf_speed": paf_speed(),
        "paf_error": worst_errors(),
    }


def densities_against_peer(scratch: Path, ensembles: int = 10_000, points: int = 100) -> dict[str, Any]:
    """Both sides fit twelve equally weighted families to each mean and SD, and evaluate them."""
    random = np.random.default_rng(1)
    mean, sd = random.uniform(110, 150, (ensembles, 1)), random.uniform(10, 25, (ensembles, 1))
    lower, upper = support(mean, sd)
    levels = lower + (upper - lower) * (np.arange(points) + 0.5) / points

    folder = scratch / "ensemble_peer"
    python = peer_python(folder / "venv", PEER)
    np.savez(folder / "job.npz", mean=mean[:, 0], sd=sd[:, 0], levels=levels)
    script = Path(__file__).with_name("ensemble_peer.py")
    subprocess.run([python, "-I", script, folder / "job.npz", folder / "result.npz"], check=True)
    peer = np.load(folder / "result.npz")

    # One cold run, like the peer's.
    started = time.process_time()
    density = Ensemble(WEIGHTS).pdf(levels, mean, sd)
    cpu_seconds = time.process_time() - started

    # The peer does not renormalise, and gives NaN wherever any family is outside its own 0.1-99.9% range.
    families = [fit(family, mean, sd) for family in FAMILIES]
    mass_inside = np.mean([family.cdf(upper) - family.cdf(lower) for family in families], axis=0)
    defined = np.isfinite(peer["density"])
    difference = float(np.abs(density * mass_inside / peer["density"] - 1)[defined].max())
    return {
        "peer": f"risk-distributions {peer['version']}",
        "ensembles": ensembles,
        "points_each": points,
        "peer_cpu_seconds": float(peer["cpu_seconds"]),
        "cpu_seconds": cpu_seconds,
        "times_as_fast": float(peer["cpu_seconds"]) / cpu_seconds,
        "share_defined_by_peer": float(defined.mean()),
        **checked_gaps(PEER, worst_relative_difference=(difference, DENSITY_TOLERANCE)),
    }


def paf_speed() -> dict[str, Any]:
    """CPU time of the float32 kernel, by shape of risk and rows per call, once its tables are filled."""
    random = np.random.default_rng(2)
    ensemble = Ensemble(WEIGHTS)
    tmrel = random.uniform(110, 115, DRAWS)
    calls = {}
    for name, points in RISK_SHAPES.items():
        functions = _simulated_risks(random, points, lowest=100, highest=200, log_rise=3.0, draws=DRAWS)
        for rows in (2, 20, 200):
            mean = random.uniform(110, 150, (rows, 1)) + random.normal(0, 4, (rows, DRAWS))
            sd = random.uniform(10, 25, (rows, 1))
            calls[name, rows] = partial(
                mean_relative_risks, ensemble, mean.astype(np.float32), sd, functions, tmrel, "high"
            )
    timings = []
    first_call_seconds = _cpu_seconds(calls["log-linear", 200], repeats=1)
    for (name, rows), call in calls.items():
        call()
        seconds_per_row = min(_cpu_seconds(call, repeats=400 // rows) for _ in range(3)) / rows
        timings.append(
            {
                "risk": name,
                "rows_per_call": rows,
                "ns_per_row_draw_cause": seconds_per_row / (DRAWS * CAUSES) * 1e9,
                "projected_workload_cpu_seconds": seconds_per_row * WORKLOAD_ROWS,
            }
        )
    return {"first_call_cpu_seconds": first_call_seconds, "timings": timings}


def worst_errors(draws: int = 20) -> dict[str, float]:
    """The float32 kernel's worst error in the PAF, as ``paf_error`` defines it, by range of CV."""
    random = np.random.default_rng(3)
    ensemble = Ensemble(WEIGHTS)
    ranges = {"cv_0.001_to_0.02": (0.001, 0.02), "cv_0.02_to_3": (0.02, 3), "cv_3_to_1000": (3, 1000)}
    worst = dict.fromkeys(ranges, 0.0)
    sides: dict[Harmful, float] = {"high": 1.0, "low": -1.0}
    for name, (least, most) in ranges.items():
        for cv in np.geomspace(least, most, 12):
            mean, sd = 50.0, 50.0 * cv
            lower, upper = map(float, support(mean, sd))
            population = Population(WEIGHTS, mean, sd)
            tmrel = lower * (upper / lower) ** random.uniform(-0.1, 1.1, draws)
            for harmful, sign in sides.items():
                functions = [
                    function
                    for points in RISK_SHAPES.values()
                    for function in _simulated_risks(random, points, lower, upper, 4 * sign, draws)
                ]
                means = np.full((1, draws), mean, np.float32)
                found = mean_relative_risks(ensemble, means, np.array([[sd]]), functions, tmrel, harmful)
                expected = [
                    [
                        population.mean_relative_risk(risk_of_draw(f, d), tmrel[d], harmful)
                        for d in range(draws)
                    ]
                    for f in functions
                ]
                worst[name] = float(paf_error(found[:, 0], expected).max(initial=worst[name]))
    if not worst["cv_0.02_to_3"] < PAF_TOLERANCE:
        raise RuntimeError(f"PAFs differ from fine quadrature by more than {PAF_TOLERANCE}: {worst}.")
    return worst


def _simulated_risks(
    random: np.random.Generator,
    points: int | None,
    lowest: float,
    highest: float,
    log_rise: float,
    draws: int,
) -> list[RiskFunction]:
    """A risk function for each cause. Over the range, ln RR rises by up to about ``log_rise``."""
    rises = log_rise * random.uniform(0.2, 1, (CAUSES, 1)) * random.normal(1, 0.2, (CAUSES, draws))
    if points is None:
        return [LogLinear((rise / (highest - lowest)).astype(np.float32)) for rise in rises]
    along = np.concatenate([[0], np.sort(random.uniform(0, 1, points - 2)), [1]])
    levels = lowest + (highest - lowest) * along
    return [Curve(levels, np.exp(along[:, None] * rise).astype(np.float32)) for rise in rises]


def _cpu_seconds(call: Callable[[], object], repeats: int) -> float:
    started = time.process_time()
    for _ in range(repeats):
        call()
    return (time.process_time() - started) / repeats
