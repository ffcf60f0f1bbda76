"""PAFs of single risks in one place and year."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from benchmarks.baseline.exposure import Exposure, draw_exposure, with_unexposed
from benchmarks.baseline.inputs import Study
from benchmarks.baseline.relative_risks import Categories, Curve, RelativeRisk, draw_relative_risks
from benchmarks.baseline.sampling import estimates, scores
from benchmarks.baseline.strata import Floats, Mask
from burdenhouse.methods.draws import Sampler, interval_draws
from burdenhouse.project import read_seed

Pair = tuple[str, str]


@dataclass(frozen=True)
class Masked:
    """Draws by (measure, sex, age), zero outside `applies`. The measure axis may be 1, for all."""

    draws: Floats
    applies: Mask

    @classmethod
    def blank(cls, shape: tuple[int, ...], width: int) -> Self:
        return cls(np.zeros((*shape, width)), np.zeros(shape, dtype=bool))

    def put(self, cell: tuple[int | np.ndarray, ...], draws: Floats) -> None:
        self.draws[cell] = draws
        self.applies[cell] = True

    def __add__(self, other: Self) -> Self:
        return type(self)(self.draws + other.draws, self.applies | other.applies)


class PafCalculator:
    def __init__(self, study: Study, sampler: Sampler, grid_points: int) -> None:
        self.strata = study.strata
        self.sampler = sampler
        self.grid_points = grid_points
        self.relative_risks = draw_relative_risks(study, sampler)
        self.weights = {
            risk: dict(zip(rows["family"], rows["val"], strict=True))
            for risk, rows in study.ensemble_weights.groupby("risk")
        }
        self.shared_curves: dict[str, dict[str, str]] = defaultdict(dict)
        for row in read_seed("shared_curves"):
            self.shared_curves[row["curve_risk"]][row["role"]] = row["risk"]
        studied = {*study.exposure["risk"].unique(), *study.pafs["risk"].unique()}
        self.pafs_of_one = [
            (row["risk"], row["cause"]) for row in read_seed("pafs_of_one") if row["risk"] in studied
        ]

    def pafs(self, exposure: pd.DataFrame, supplied: pd.DataFrame) -> dict[Pair, Masked]:
        """PAFs by risk and the cause they were given for, from the rows of one place and year."""
        shape = (1, *self.strata.shape)
        whole = Masked(np.ones((*shape, self.sampler.width)), np.ones(shape, dtype=bool))
        pafs = dict.fromkeys(self.pafs_of_one, whole)
        rows_of = dict(iter(exposure.groupby("risk")))
        for risk in self.relative_risks:
            if risk in self.shared_curves:
                pafs |= self._from_shared_curve(risk, rows_of)
            else:
                pafs |= self._from_exposure(risk, rows_of)
        for pair, rows in supplied.groupby(["risk", "cause"]):
            pafs[pair] = self._from_supplied(rows)
        return pafs

    def _exposure(self, risk: str, rows_of: dict[str, pd.DataFrame]) -> dict[tuple[int, int], Exposure]:
        if risk not in rows_of:
            raise ValueError(f"{risk} has relative risks but no exposure.")
        rows = rows_of[risk]
        if any(risk == roles["excess"] for roles in self.shared_curves.values()):
            rows = with_unexposed(rows)
        weights = self.weights.get(risk, {"lognormal": 1.0})
        return draw_exposure(rows, self.strata, self.sampler, weights, self.grid_points)

    def _blank(self, measures: int) -> Masked:
        return Masked.blank((measures, *self.strata.shape), self.sampler.width)

    def _from_exposure(self, risk: str, rows_of: dict[str, pd.DataFrame]) -> dict[Pair, Masked]:
        exposure = self._exposure(risk, rows_of)
        pafs = {}
        for cause, by_measure in self.relative_risks[risk].items():
            paf = pafs[risk, cause] = self._blank(len(by_measure))
            for measure, by_stratum in enumerate(by_measure):
                for stratum, relative_risk in by_stratum.items():
                    mean = _mean_relative_risk(_needed(exposure, stratum, risk), relative_risk)
                    paf.put((measure, *stratum), 1 - 1 / mean)
        return pafs

    def _from_shared_curve(self, risk: str, rows_of: dict[str, pd.DataFrame]) -> dict[Pair, Masked]:
        """One PAF for ambient plus household exposure, split by their shares of the mean dose."""
        base_risk, excess_risk = self.shared_curves[risk]["base"], self.shared_curves[risk]["excess"]
        bases, excesses = self._exposure(base_risk, rows_of), self._exposure(excess_risk, rows_of)
        pafs = {}
        for cause, by_measure in self.relative_risks[risk].items():
            for name in (risk, base_risk, excess_risk):
                pafs[name, cause] = self._blank(len(by_measure))
            for measure, by_stratum in enumerate(by_measure):
                for stratum, curve in by_stratum.items():
                    base, excess = _needed(bases, stratum, base_risk), _needed(excesses, stratum, excess_risk)
                    if len(base.levels) > 1 or not isinstance(curve, Curve):
                        raise ValueError(f"The baseline needs a curve for {risk} and no sd for {base_risk}.")
                    combined = Exposure(base.levels + excess.levels, excess.shares)
                    paf = 1 - 1 / _mean_relative_risk(combined, curve)
                    base_share = base.levels[0] / (combined.shares * combined.levels).sum(axis=0)
                    for name, share in ((risk, 1), (base_risk, base_share), (excess_risk, 1 - base_share)):
                        pafs[name, cause].put((measure, *stratum), paf * share)
        return pafs

    def _from_supplied(self, rows: pd.DataFrame) -> Masked:
        keys = zip(rows["risk"], rows["cause"], rows["location"], strict=True)
        names = ["|".join(filter(None, ("paf", *key))) for key in keys]
        draws = interval_draws(*estimates(rows), scores(self.sampler, names), floor=-np.inf, ceiling=1.0)
        paf = self._blank(1)
        for stratum, positions in self.strata.cover(rows).items():
            paf.put((0, *stratum), draws[positions[0]])
        return paf


def _needed(exposure: dict[tuple[int, int], Exposure], stratum: tuple[int, int], risk: str) -> Exposure:
    if stratum not in exposure:
        raise ValueError(f"{risk} lacks exposure at an age and sex that has a relative risk.")
    return exposure[stratum]


def _mean_relative_risk(exposure: Exposure, relative_risk: RelativeRisk) -> Floats:
    """People in no group, or in a category with no relative risk, count as 1."""
    if isinstance(relative_risk, Categories):
        unit = np.ones(exposure.shares.shape[1])
        ratios = np.array([relative_risk.by_category.get(name, unit) for name in exposure.categories])
    else:
        ratios = relative_risk.relative_risk(exposure.levels)
    return 1 + (exposure.shares * (ratios - 1)).sum(axis=0)
