"""Read bopforge's saved runs in place, and set our fits beside them."""

import csv
from dataclasses import dataclass, replace
from functools import cache

import numpy as np
import yaml

from burdenhouse.methods.evidence import FORMS, FitSettings, Studies
from support import SHARED

PEER_RESULTS = SHARED / "peer_results"
BOUNDS = ("ref_risk_lower", "ref_risk_upper", "alt_risk_lower", "alt_risk_upper")


def read_columns(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


@dataclass(frozen=True)
class PeerRun:
    pair: str
    run: str

    def __str__(self):
        return f"{self.pair}/{self.run}"

    def table(self, name):
        return read_columns(PEER_RESULTS / self.pair / self.run / f"{name}.csv")

    def document(self, name):
        return yaml.safe_load((PEER_RESULTS / self.pair / self.run / f"{name}.yaml").read_text())

    @property
    def form(self):
        return self.document("summary")["risk_type"].replace("continuous", "spline")

    @property
    def studies(self):
        table = read_columns(PEER_RESULTS / self.pair / "input.csv")
        names = ("study_id", "ln_rr", "ln_rr_se", *BOUNDS, "ref_risk_cat", "alt_risk_cat")
        covariates = {name: values for name, values in table.items() if name.startswith("cov_")}
        return Studies(**{name: table[name] for name in names if name in table}, covariates=covariates)

    @property
    def settings(self):
        saved = self.document("settings")
        model = saved["fit_signal_model"]
        return FitSettings(
            monotone=model.get("cov_model", {}).get("prior_spline_monotonicity"),
            reference_category=model.get("cat_cov_model", {}).get("ref_cat"),
            normalize_to_minimum=saved["complete_summary"].get("score", {}).get("normalize_to_tmrel", False),
            seed=saved["seed"],
        )

    @property
    def saved_knots(self):
        table = self.table("ensemble")
        return np.column_stack([table[f"knot_{index}"] for index in (1, 2, 3)]).astype(float).tolist()

    @property
    def stars(self):
        summary = self.document("summary")
        return summary.get("combined_star_rating", summary["star_rating"])

    @property
    def corrected_score(self):
        """The peer's score, with its SE(beta) replaced by the one at the gamma that it reports."""
        summary = self.document("summary")
        if self.form != "spline":
            return summary.get("combined_score", summary["score"])
        check = read_columns(PEER_RESULTS / "se_beta_check.csv")
        (corrected,) = check["se_beta_at_reported_gamma"][
            (check["pair"] == self.pair) & (check["run"] == self.run)
        ]
        (beta, saved), (gamma, gamma_sd) = summary["beta"], summary["gamma"]
        bound = beta - 1.6448536 * np.sqrt(np.array([float(corrected), saved]) ** 2 + gamma + 2 * gamma_sd)
        return summary["score"] * bound[0] / bound[1]

    def ln_rr_gap(self, fit):
        """The largest difference in ln RR: over the scored range, or over all pairs of categories."""
        estimates = self.table("summary_estimates")
        theirs = estimates["log_point_estimate"].astype(float)
        if self.form == "dichotomous":
            return abs(fit.curve.ln_rr[0] - theirs[0])
        if self.form == "categorical":
            ours = dict(zip(fit.curve.categories, fit.curve.ln_rr, strict=True))
            pairs = zip(estimates["ref_risk_cat"], estimates["alt_risk_cat"], strict=True)
            return np.abs(
                [ours[alternative] - ours[reference] for reference, alternative in pairs] - theirs
            ).max()
        levels = estimates["risk"].astype(float)
        start, end = self.document("summary")["risk_score_bounds"]
        gaps = np.interp(levels, fit.curve.levels, fit.curve.ln_rr) - theirs
        return np.abs(gaps[(levels >= start) & (levels <= end)]).max()


def peer_runs():
    return [PeerRun(path.parent.name, path.name) for path in sorted(PEER_RESULTS.glob("*/seed*"))]


@cache
def fit_like_peer(run):
    settings = replace(run.settings, knots=run.saved_knots) if run.form == "spline" else run.settings
    return FORMS[run.form](run.studies, settings)
