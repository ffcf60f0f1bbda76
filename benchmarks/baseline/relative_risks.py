"""Draws of relative risks and TMRELs, made once because every place shares them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from benchmarks.baseline.inputs import Study
from benchmarks.baseline.sampling import estimates, scores
from benchmarks.baseline.strata import MEASURES, Floats
from burdenhouse.methods.draws import Sampler, ratio_draws
from burdenhouse.project import read_seed

_KIND_OF_MEASURE = {"Deaths": "mortality", "YLLs": "mortality", "YLDs": "morbidity"}


@dataclass(frozen=True, eq=False)
class Categories:
    by_category: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class Curve:
    """`values` is (point, draw) at `levels`; without levels, it is the log-linear slope by draw."""

    levels: Floats | None
    values: Floats
    tmrel: Floats
    harmful: str

    def relative_risk(self, exposure: Floats) -> Floats:
        """The risk at each exposure (draws last), relative to that at the TMREL."""
        if self.harmful == "high":
            exposure = np.maximum(exposure, self.tmrel)
        elif self.harmful == "low":
            exposure = np.minimum(exposure, self.tmrel)
        if self.levels is None:
            return np.exp(self.values * (exposure - self.tmrel))
        return self._interpolate(self.levels, exposure) / self._interpolate(self.levels, self.tmrel)

    def _interpolate(self, levels: Floats, exposure: Floats) -> Floats:
        position = np.interp(exposure, levels, np.arange(len(levels)))
        left = np.minimum(position.astype(np.intp), len(levels) - 2)
        draw = np.arange(self.values.shape[1])
        start = self.values[left, draw]
        return start + (position - left) * (self.values[left + 1, draw] - start)


RelativeRisk = Categories | Curve
# By (sex, age). A pair has one of these for each measure, or a single one that holds for all measures.
ByStratum = dict[tuple[int, int], RelativeRisk]


def draw_relative_risks(study: Study, sampler: Sampler) -> dict[str, dict[str, list[ByStratum]]]:
    """Relative risks by risk, then by the cause they were given for."""
    harmful = {row["risk"]: row["harmful"] for row in read_seed("risks")}
    drawn: dict[str, dict[str, list[ByStratum]]] = {}
    for risk, of_risk in study.relative_risks.sort_values("level").groupby("risk"):
        tmrels = _draw_tmrels(study, sampler, risk)
        drawn[risk] = {}
        for cause, rows in of_risk.groupby("cause"):
            kinds = [_KIND_OF_MEASURE[measure] for measure in MEASURES] if any(rows["measure"]) else [""]
            by_kind: dict[str, ByStratum] = {}
            for kind in {"", *kinds}:
                of_kind = rows[rows["measure"] == kind]
                names = [f"relative risk|{risk}|{cause}"] * len(of_kind)
                by_kind[kind] = _by_stratum(study, of_kind, scores(sampler, names), tmrels, harmful[risk])
            drawn[risk][cause] = [by_kind[""] | by_kind[kind] for kind in kinds]
    return drawn


def _draw_tmrels(study: Study, sampler: Sampler, risk: str) -> dict[tuple[int, int], Floats]:
    rows = study.tmrel[study.tmrel["risk"] == risk]
    lower, upper = rows[["lower"]].to_numpy(), rows[["upper"]].to_numpy()
    draws = lower + sampler.quantiles([f"tmrel|{risk}"]) * (upper - lower)
    return {stratum: draws[positions[0]] for stratum, positions in study.strata.cover(rows).items()}


def _by_stratum(
    study: Study,
    rows: pd.DataFrame,
    normal_scores: Floats,
    tmrels: dict[tuple[int, int], Floats],
    harmful: str,
) -> ByStratum:
    draws = ratio_draws(*estimates(rows), normal_scores)
    category, level, per = (rows[column].to_numpy() for column in ("category", "level", "per"))
    by_stratum: ByStratum = {}
    for stratum, positions in study.strata.cover(rows).items():
        first = positions[0]
        if category[first]:
            by_stratum[stratum] = Categories({category[row]: draws[row] for row in positions})
        elif stratum not in tmrels:
            raise ValueError(f"{rows['risk'].iloc[0]} has a risk curve but no TMREL.")
        elif np.isnan(per[first]):
            by_stratum[stratum] = Curve(level[positions], draws[positions], tmrels[stratum], harmful)
        else:
            by_stratum[stratum] = Curve(None, np.log(draws[first]) / per[first], tmrels[stratum], harmful)
    return by_stratum
