"""What each cause's model is given."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.methods.disease import Data, Problem, Settings, age_steps
from burdenhouse.methods.disease.measures import COMPARISONS
from burdenhouse.steps.arrays import Relation, numbers, table_of, tables_by
from burdenhouse.steps.disease.mortality import Mortality
from burdenhouse.steps.observations.cells import CellMaker
from burdenhouse.steps.observations.grids import ModelGrid, grids_of
from burdenhouse.steps.observations.populations import Populations


class Disease:
    def __init__(
        self,
        grid: ModelGrid,
        observations: pa.Table,
        covariates: dict[str, dict[str, Any]],
        populations: Populations,
        mortality: dict[int, pa.Table],
    ) -> None:
        self.grid, row = grid, grid.row
        self.used = observations.filter(pc.field("left_out").is_null())
        self.left_out = observations.filter(pc.field("left_out").is_valid())
        departures = [
            {each["key"]: each["value"] for each in own} for own in self.used["departures"].to_pylist()
        ]
        # A covariate that most countries lack stops the build at the checks that follow.
        chosen = [each for each in row["covariates"] if covariates.get(each["covariate"], {}).get("grid")]
        settings = Settings(
            **json.loads(row["dismod_settings"]),
            years=(row["first_year"], row["last_year"]),
            ages=(row["age_start"], row["age_end"]),
            sex=row["sex"],
            covariates=[(each["rate"], each["covariate"], each["sign"]) for each in chosen],
            study_covariates=sorted({name for own in departures for name in own}),
        )
        edges = age_steps(settings, grid.bands, *numbers(observations, "age_start", "age_end"))
        measures = np.array(self.used["measure"].to_pylist())
        self._mortality = Mortality(mortality if np.isin(measures, COMPARISONS).any() else {}, grid, edges)
        grids = [covariates[each["covariate"]] for each in chosen]
        self.maker = CellMaker(grid, edges, populations, grids, self._mortality)
        cells, rows = self.maker.of_rows(self.used, measures)
        value, se, size = numbers(self.used, "val", "se", "sample_size")
        data = Data(
            **vars(rows),
            value=value,
            se=se,
            size=size,
            survey=np.unique(self.used["survey_id"].to_numpy(), return_inverse=True)[1],
            departures=np.array(
                [[own.get(name, 0.0) for name in settings.study_covariates] for own in departures]
            ),
        )
        self.problem = Problem(settings, grid.grid.parent, edges, cells, data)

    def mortality_record_ids(self) -> list[int]:
        cells, data = self.problem.cells, self.problem.data
        comparing = data.take(np.isin(data.measure, COMPARISONS))
        held = comparing.holds(self.problem.edges) & self.problem.is_possible
        found: set[int] = set()
        for cell in np.unique(comparing.cell):
            is_read = held[:, comparing.cell == cell].any(axis=1)
            found.update(self._mortality.record_ids(cells.place[cell], cells.year[cell], is_read))
        return sorted(found)


def diseases(
    observations: Relation,
    grids: Relation,
    covariates: Relation,
    mortality: Relation,
    population: Relation,
    standard: Relation,
) -> Iterator[Disease]:
    """The tables are read at once, and each cause's arrays when it is reached."""
    rows_of, populations = (
        tables_by(observations, "cause_id", "observation_id"),
        Populations(population, standard),
    )
    covariate_rows, mortality_of = (
        table_of(covariates).to_pylist(),
        tables_by(mortality, "location_id", "year"),
    )
    return (
        Disease(
            grid,
            rows_of[cause_id],
            {row["covariate"]: row for row in covariate_rows if row["cause_id"] == cause_id},
            populations,
            mortality_of,
        )
        for cause_id, grid in grids_of(grids, "cause_id").items()
    )
