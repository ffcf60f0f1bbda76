"""Simulated rows of `relative_risk_studies`: cohort results scattered around known curves."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from burdenhouse.examples.grid import random_for

_STUDIES = 14
_SLOPE_SD = 0.15


@dataclass(frozen=True)
class Literature:
    risk: str
    cause: str
    true_rr: Callable[[Any], Any]
    true_rr_in_words: str
    highest: float
    #: Its entry under `evidence` in study.yml.
    settings: dict[str, Any]

    def results(self) -> pd.DataFrame:
        """Each study compares three bands with its lowest. The last row is a planted outlier."""
        random, rows = random_for(f"literature|{self.risk}|{self.cause}"), []
        for study in range(1, _STUDIES + 1):
            top = self.highest * (1 if study == 1 else random.uniform(0.4, 1))
            edges = np.round(
                top * np.array([0, *np.sort(random.uniform([0.05, 0.25, 0.55], [0.2, 0.5, 0.8])), 1])
            )
            reference, *others = pairwise(edges)
            slope = random.normal(1, _SLOPE_SD)
            for band in others:
                se = random.uniform(0.03, 0.09)
                ln_rr = slope * np.log(self._mean_rr(band) / self._mean_rr(reference)) + random.normal(0, se)
                rows.append([f"simulated study {study}", ln_rr, se, *reference, *band])
        rows[-1][1] += 1
        bounds = ["ref_risk_lower", "ref_risk_upper", "alt_risk_lower", "alt_risk_upper"]
        table = pd.DataFrame(rows, columns=["study_id", "ln_rr", "ln_rr_se", *bounds]).round(4)
        return table.assign(risk=self.risk, cause=self.cause)

    def _mean_rr(self, band: tuple[float, float]) -> float:
        return float(np.mean(self.true_rr(np.linspace(*band, 50))))


DEMO_LITERATURES = (
    Literature(
        "High alcohol use",
        "Lower respiratory infections",
        lambda grams: 1 - 0.8 * np.expm1(-grams / 50),
        "1 + 0.8 (1 - exp(-x / 50)) at x g/day",
        highest=120,
        settings={"monotone": "increasing", "ages": "15+"},
    ),
    Literature(
        "Diet low in fruits",
        "Hypertensive heart disease",
        lambda grams: 0.92 ** (grams / 100),
        "0.92 for every 100 g/day",
        highest=500,
        settings={"form": "log_linear", "ages": "25+"},
    ),
)
