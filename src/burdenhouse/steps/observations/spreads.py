"""The SD between people: from the mean by regression, or from the shares of tails."""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.ensemble import Ensemble
from burdenhouse.methods.surveys import Threshold, fit_sd_regression, moments_from_tails, sd_from_tails
from burdenhouse.steps.arrays import Relation, Row, numbers, stacked, table_of, tables_by
from burdenhouse.steps.observations.grids import SEX_CODES, ModelGrid, grids_of

_SIDES: tuple[Literal["above", "below"], ...] = ("above", "below")
_SCHEMA = pa.schema(
    {
        "risk_id": pa.int32(),
        "sex": pa.string(),
        **dict.fromkeys(("age_start", "factor", "slope"), pa.float64()),
    }
)
# An SD over a wider range of ages also holds the difference between their means.
_WIDEST_BAND = 20


def regress_sds(observations: Relation, series: Relation, grids: Relation) -> pa.Table:
    """Each band's SD is `factor` x mean ^ `slope`. Narrow rows of the reference definition come first."""
    grid_of, blocks = grids_of(grids), []
    rows_of = tables_by(observations.filter("sd > 0 and val > 0"), "series_id", "observation_id")
    for each in table_of(series).to_pylist():
        if each["series_id"] not in rows_of or each["risk_id"] not in grid_of:
            continue
        rows, grid = rows_of[each["series_id"]], grid_of[each["risk_id"]]
        mean, sd, size, starts, ends = numbers(rows, "val", "sd", "sample_size", "age_start", "age_end")
        ends = np.minimum(ends, np.maximum(starts + 5, 85))
        merit = 2 * rows["is_reference"].to_numpy() + (ends - starts <= _WIDEST_BAND)
        sex = np.array([SEX_CODES[label] for label in rows["sex"].to_pylist()])
        columns = (mean, sd, sex, grid.age((starts + ends) / 2), size)
        fit = fit_sd_regression(*(column[merit == merit.max()] for column in columns))
        sexes = np.array(grid.grid.sexes)[:, None]
        factor = fit.predict(1, [[SEX_CODES[label]] for label in grid.grid.sexes], grid.age(grid.bands[0]))
        keys = {"risk_id": each["risk_id"], "sex": sexes, "age_start": grid.bands[0]}
        blocks.append(keys | {"factor": factor, "slope": fit.slope})
    return stacked(blocks, _SCHEMA)


class Spread:
    """One risk's SDs. Arrays are [place, sex, age, year, draw], and tails are by the key of their series."""

    def __init__(
        self, grid: ModelGrid, bands: pa.Table, series: Sequence[Row], weights: Sequence[Row]
    ) -> None:
        bands = bands.sort_by([("sex", "descending"), ("age_start", "ascending")])
        self._factor, self._slope, self._correction = (
            column.reshape(len(grid.grid.sexes), -1, 1, 1)
            for column in numbers(bands, "factor", "slope", "correction")
        )
        self._thresholds = {
            each["series_key"]: Threshold(side, each[side])
            for each in series
            for side in _SIDES
            if each[side] is not None
        }
        by_sex = {
            sex: {row["family"]: row["val"] for row in weights if row["sex"] == sex} for sex in SEX_CODES
        }
        self._ensembles = [
            Ensemble(by_sex[sex] or by_sex[BOTH] or {"lognormal": 1}) for sex in grid.grid.sexes
        ]

    def mean_from_tails(self, tails: Mapping[str, Floats]) -> Floats:
        return self._from_tails(None, tails, "mean")

    def sd(self, mean: Floats, tails: Mapping[str, Floats]) -> Floats:
        """NaN where the risk has neither tails nor observed SDs."""
        if self._thresholds:
            return self._correction * self._from_tails(mean, tails, "sd")
        return self._correction * self._factor * np.maximum(mean, 1e-30) ** self._slope

    def doubts(self, mean: Floats, tails: Mapping[str, Floats]) -> dict[str, Floats]:
        """How far the tails are missed, and how loosely they fix the SD."""
        names = ("misfit", "looseness") if self._thresholds else ()
        return {f"tail_{name}": self._from_tails(mean, tails, name) for name in names}

    def _from_tails(self, mean: Floats | None, tails: Mapping[str, Floats], result: str) -> Floats:
        thresholds, found = [*self._thresholds.values()], []
        for sex, ensemble in enumerate(self._ensembles):
            shares = [tails[key][:, sex] for key in self._thresholds]
            if mean is None:
                fit = moments_from_tails(thresholds, shares, ensemble)
            else:
                fit = sd_from_tails(np.maximum(mean[:, sex], 1e-30), thresholds, shares, ensemble)
            found.append(getattr(fit, result))
        return np.stack(found, axis=1)
