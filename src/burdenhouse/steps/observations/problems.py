"""What each series' model is given, as plain values that a stored fit can be named after."""

from collections import defaultdict
from dataclasses import fields

import numpy as np
import pyarrow as pa

from burdenhouse.methods import stgpr
from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.arrays import Relation, Row, numbers, table_of, tables_by
from burdenhouse.steps.observations.dismod import DismodSeries
from burdenhouse.steps.observations.grids import grids_of
from burdenhouse.steps.observations.populations import Populations

_GIVEN_SETTINGS = ("uncertainty", "zeta", "time_decay", "age_decay", "length_scale", "amplitude")


class SeriesProblems:
    def __init__(
        self,
        series: Relation,
        pieces: Relation,
        grids: Relation,
        covariates: Relation,
        population: Relation,
        standard: Relation,
    ) -> None:
        self.grids = grids_of(grids)
        self.series = [
            row for row in table_of(series).sort_by("series_id").to_pylist() if row["risk_id"] in self.grids
        ]
        self.populations = Populations(population, standard)
        self._pieces = tables_by(pieces, "series_id", "piece")
        self._covariates: dict[int, list[Row]] = defaultdict(list)
        for row in table_of(covariates).sort_by("covariate").to_pylist():
            self._covariates[row["risk_id"]] += [row] if row["grid"] else []

    def pieces(self, series: Row) -> pa.Table:
        pieces = self._pieces[series["series_id"]]
        return pieces.filter(pieces["band_start"].is_valid())

    def splitting_error(self, series: Row, sampler: Sampler) -> Floats:
        """[sex, age, 1, draw]: the error of the pattern that split its observations, on its scale."""
        grid = self.grids[series["risk_id"]]
        loadings = self._pieces[series["series_id"]]["shared_error"][0].values.to_numpy()
        loadings = loadings.reshape(*grid.grid.shape[1:3], 1, -1)
        name = f"pattern|{grid.row['risk']}|{series['series_key']}"
        scores = sampler.normal_scores(f"{name}|{score}" for score in range(loadings.shape[-1]))
        return (loadings @ scores).astype(sampler.dtype)

    def is_dismod(self, series: Row) -> bool:
        return bool(self.grids[series["risk_id"]].row["model"] == "dismod")

    def dismod(self, series: Row) -> DismodSeries:
        grid, covariates = self.grids[series["risk_id"]], self._covariates[series["risk_id"]]
        return DismodSeries(series["scale"], self.pieces(series), grid, covariates, self.populations)

    def plain(self, series: Row) -> Row:
        grid, pieces = self.grids[series["risk_id"]], self.pieces(series)
        covariates = self._covariates[series["risk_id"]]
        starts, values, variances = numbers(pieces, "band_start", "band_val", "band_variance")
        data = {
            "place": grid.place(pieces["location_id"].to_numpy()),
            "sex": grid.sex(pieces["band_sex"].to_pylist()),
            "age": grid.age(starts),
            "year": pieces["year"].to_numpy() - grid.grid.years[0],
            "value": values,
            "variance": variances,
            "survey": np.unique(pieces["survey_id"].to_numpy(), return_inverse=True)[1],
        }
        signs = {row["covariate"]: row["sign"] for row in covariates if row["sign"]}
        # Covariates that nobody chose have to earn their place on held-out data.
        needs_choice = signs or any(not row["is_listed"] for row in covariates)
        has_divisions = (grid.grid.is_estimated & ~grid.grid.is_national).any()
        return {
            "grid": {
                each.name: np.asarray(getattr(grid.grid, each.name)).tolist() for each in fields(grid.grid)
            },
            "data": {name: column.tolist() for name, column in data.items()},
            "covariates": {row["covariate"]: [row["grid"], row["shape"]] for row in covariates},
            "settings": {
                **{name: grid.row[name] for name in _GIVEN_SETTINGS},
                "scale": series["scale"],
                "stage_one": grid.row["stage_one"] or ("ensemble" if needs_choice else "mixed"),
                "covariate_signs": signs,
            },
            "population": self.populations.on_grid(grid).tolist() if has_divisions else None,
        }


def arguments(plain: Row) -> Row:
    """Those of `stgpr.tune` and `stgpr.fit`."""
    return {
        "grid": stgpr.Grid(**plain["grid"]),
        "data": stgpr.Data(**plain["data"]),
        "covariates": {name: np.reshape(*values) for name, values in plain["covariates"].items()},
        "settings": stgpr.Settings(**plain["settings"]),
        "population": plain["population"],
    }
