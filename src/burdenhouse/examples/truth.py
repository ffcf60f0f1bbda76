"""The attributable burden that a simulated study's central values imply.

A plain calculation, one cell at a time, that shares no code with the warehouse. It reads what the demo
writes, where the rows of a risk or pair never overlap; it is not a second intake.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np
import pandas as pd

from burdenhouse.examples.densities import levels_and_shares
from burdenhouse.examples.grid import OPEN_END, Floats
from burdenhouse.examples.risks import AMBIENT, HOUSEHOLD, PARTICULATES
from burdenhouse.project import read_seed

Row = dict[str, Any]
Tables = Mapping[str, pd.DataFrame]

_KINDS = {"Deaths": "mortality", "YLLs": "mortality", "YLDs": "morbidity"}


@cache
def _band(age: str) -> tuple[int, int]:
    start, _, last = age.removesuffix("+").partition("-")
    return int(start), int(last) + 1 if last else OPEN_END


def _covers(row: Row, sex: str, age: str, kind: str) -> bool:
    (start, end), (first, last) = _band(row.get("age", "0+")), _band(age)
    return start <= first and last <= end and row.get("sex", sex) == sex and row.get("measure", kind) == kind


def _rows(tables: Tables, name: str) -> list[Row]:
    """A table's rows without their blank columns."""
    records = tables[name].to_dict("records") if name in tables else []
    return [{column: value for column, value in row.items() if pd.notna(value)} for row in records]


def _grouped(rows: Sequence[Row], *columns: str) -> dict[tuple[Any, ...], list[Row]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[column] for column in columns)].append(row)
    return groups


def _exposure_with_distributions(tables: Tables) -> list[Row]:
    """Exposure rows, each given the `levels` its people are at and their `shares` of the population."""
    rows = _rows(tables, "exposure")
    weights = _grouped(_rows(tables, "ensemble_weights"), "risk")
    for risk, spreads in _grouped([row for row in rows if "sd" in row], "risk").items():
        families = {row["family"]: row["val"] for row in weights[risk]} or {"lognormal": 1.0}
        means, sds = (np.array([row[column] for row in spreads]) for column in ("val", "sd"))
        for row, levels, shares in zip(spreads, *levels_and_shares(means, sds, families), strict=True):
            row.update(levels=levels, shares=shares)
    for row in rows:
        if "level" in row:
            row.update(levels=np.array([row["level"]]), shares=np.array([row["val"]]))
        elif "sd" not in row and "category" not in row:
            row.update(levels=np.array([row["val"]]), shares=np.ones(1))
    return rows


@dataclass(frozen=True)
class _Response:
    """One pair's relative risks, for one sex, age and kind of measure."""

    rows: Sequence[Row]
    tmrel: float
    harmful: str

    @cached_property
    def _points(self) -> Floats:
        return np.array(sorted((row["level"], row["val"]) for row in self.rows)).T.copy()

    def _curve(self, levels: Floats) -> Floats:
        if "per" in self.rows[0]:
            return self.rows[0]["val"] ** (levels / self.rows[0]["per"])
        return np.interp(levels, self._points[0], self._points[1])

    @cached_property
    def _at_tmrel(self) -> Floats:
        return self._curve(np.array([self.tmrel]))

    def at(self, levels: Floats) -> Floats:
        harmful = np.minimum(levels, self.tmrel) if self.harmful == "low" else np.maximum(levels, self.tmrel)
        return self._curve(harmful) / self._at_tmrel

    def paf(self, exposure: Sequence[Row]) -> float:
        if "category" in self.rows[0]:
            rrs = {row["category"]: row["val"] for row in self.rows}
            excess = sum(row["val"] * (rrs.get(row["category"], 1) - 1) for row in exposure)
        else:
            excess = sum(row["shares"] @ (self.at(row["levels"]) - 1) for row in exposure)
        return float(1 - 1 / (1 + excess))

    def particulate_pafs(self, ambient: Row, household: Row) -> dict[str, float]:
        """The joint PAF, split by each source's part of the mean exposure."""
        outdoors, users, extra = ambient["val"], household["val"], household["level"]
        mean_rr = np.array([1 - users, users]) @ self.at(np.array([outdoors, outdoors + extra]))
        joint, ambient_part = 1 - 1 / mean_rr, outdoors / (outdoors + users * extra)
        return {AMBIENT: joint * ambient_part, HOUSEHOLD: joint * (1 - ambient_part)}


class _Study:
    def __init__(self, tables: Tables) -> None:
        exposure, supplied = _exposure_with_distributions(tables), _rows(tables, "pafs")
        self._exposure = _grouped(exposure, "risk", "location", "year")
        self._supplied = _grouped(supplied, "cause", "location", "year")
        self._relative_risks = _grouped(_rows(tables, "relative_risks"), "cause")
        present = {row["risk"] for row in exposure + supplied}
        self._whole = _grouped([row for row in read_seed("pafs_of_one") if row["risk"] in present], "cause")
        self._harmful = {row["risk"]: row["harmful"] for row in read_seed("risks")}
        self._tmrels = {
            (row["risk"], sex): (float(row["lower"]) + float(row["upper"])) / 2
            for row in [*read_seed("tmrels"), *_rows(tables, "tmrel")]
            for sex in ([row["sex"]] if row.get("sex") else ["Male", "Female", "Both"])
        }
        self._responses = cache(self._find_responses)

    def _find_responses(self, cause: str, sex: str, age: str, kind: str) -> dict[str, _Response]:
        rows = [row for row in self._relative_risks[cause,] if _covers(row, sex, age, kind)]
        return {
            risk: _Response(own, self._tmrels.get((risk, sex), np.nan), self._harmful[risk])
            for (risk,), own in _grouped(rows, "risk").items()
        }

    def pafs(
        self, cause: str, place: tuple[str, int], group: tuple[str, str, str]
    ) -> Iterator[tuple[str, float]]:
        """Each risk that applies to a cause, in a place and year, for a sex, age and kind of measure."""

        def exposure(risk: str) -> list[Row]:
            return [row for row in self._exposure[risk, *place] if _covers(row, *group)]

        yield from ((row["risk"], 1.0) for row in self._whole[cause,])
        yield from (
            (row["risk"], row["val"]) for row in self._supplied[cause, *place] if _covers(row, *group)
        )
        for risk, response in self._responses(cause, *group).items():
            if risk == PARTICULATES:
                yield from response.particulate_pafs(*exposure(AMBIENT), *exposure(HOUSEHOLD)).items()
            else:
                yield risk, response.paf(exposure(risk))


def true_burden(tables: Tables) -> pd.DataFrame:
    """Attributable numbers for all ages and both sexes, by the most detailed risks and causes."""
    study = _Study(tables)
    pafs = cache(lambda *cell: list(study.pafs(*cell)))
    totals: dict[tuple[Any, ...], float] = defaultdict(float)
    for cell in _rows(tables, "burden"):
        measures = [cell["measure"]] if cell["measure"] == "Deaths" else [cell["measure"], "DALYs"]
        group = (cell["sex"], cell["age"], _KINDS[cell["measure"]])
        for risk, paf in pafs(cell["cause"], (cell["location"], cell["year"]), group):
            for measure in measures:
                totals[cell["location"], cell["year"], risk, cell["cause"], measure] += paf * cell["val"]
    return pd.DataFrame(
        [(*key, number) for key, number in sorted(totals.items())],
        columns=["location", "year", "risk", "cause", "measure", "number"],
    )
