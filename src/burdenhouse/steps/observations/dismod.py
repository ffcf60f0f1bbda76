"""An exposure's series through the disease model's cascade, as one curve that is integrated over age."""

import json
from collections.abc import Callable, Sequence

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Array, Floats, Ints
from burdenhouse.methods.disease import (
    Data,
    Mode,
    ModelError,
    Posterior,
    Problem,
    Settings,
    age_steps,
    find_mode,
)
from burdenhouse.methods.disease.measures import EXPOSURE
from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.arrays import Row, numbers
from burdenhouse.steps.observations.cells import CellMaker
from burdenhouse.steps.observations.grids import ModelGrid
from burdenhouse.steps.observations.populations import Populations


class DismodSeries:
    def __init__(
        self,
        scale: str,
        pieces: pa.Table,
        grid: ModelGrid,
        covariates: Sequence[Row],
        populations: Populations,
    ) -> None:
        starts, ends, values, variances, trials = numbers(
            pieces, "age_start", "age_end", "val", "variance", "trials"
        )
        given, ages = json.loads(grid.row["dismod_settings"]), np.hstack([grid.bands, [starts, ends]])
        if grid.bands.shape[1] == 1 and len({*zip(starts, ends, strict=True)}) == 1:
            given["age_knots"] = [0]
        settings = Settings(
            **given,
            years=(grid.row["first_year"], grid.row["last_year"]),
            scale=scale,
            ages=(float(ages.min()), float(ages.max())),
            covariates=[(EXPOSURE, row["covariate"], row["sign"]) for row in covariates],
        )
        edges = age_steps(settings, ages)
        self.grid, self.maker = grid, CellMaker(grid, edges, populations, covariates)
        cells, rows = self.maker.of_rows(pieces, EXPOSURE)
        data = Data(
            **vars(rows),
            value=values,
            se=np.sqrt(variances),
            size=trials,
            survey=np.unique(pieces["survey_id"].to_numpy(), return_inverse=True)[1],
            departures=np.empty((len(values), 0)),
        )
        self.problem = Problem(settings, grid.grid.parent, edges, cells, data)


def fit_dismod(plain: Row) -> Row:
    """A row of `int_exposure_fits`."""
    if not plain["data"]["value"]:
        return {"fault": "none lies in the modelled ages.", "rows": []}
    problem = Problem.from_json(plain)
    try:
        mode = find_mode(problem)
    except ModelError as error:
        return {"fault": str(error), "rows": error.rows}
    if not mode.is_converged:
        return {"fault": "the fit did not quite converge. Try another `likelihood` or `scale`.", "rows": []}
    posterior = Posterior(problem, mode)
    (noise,) = posterior.noise()
    return {
        "held_out_count": 0,
        "coefficients": [row | {"sex": "Both"} for row in posterior.coefficients()],
        "fitted": posterior.observations()["fitted"].tolist(),
        "non_sampling_variance": [noise["row_sd"] ** 2 + noise["survey_sd"] ** 2] * len(problem.data.value),
        "tuning": json.dumps(mode.to_json()),
    }


class DismodFit:
    def __init__(self, series: DismodSeries, mode: Row) -> None:
        self._series, self._posterior = series, Posterior(series.problem, Mode.from_json(mode))
        self._errors: dict[tuple[Sampler, str], Callable[[int], Array]] = {}

    def draws(self, places: Ints, sampler: Sampler, name: str) -> Floats:
        """[place, sex, age, year, draw], as ST-GPR's."""
        tree, (_, sexes, ages, years) = self._series.grid.grid, self._series.grid.grid.shape
        if (sampler, name) not in self._errors:
            self._errors[sampler, name] = self._posterior.errors(sampler, name, tree.places)
        draws = np.empty((len(places), sexes, ages, years, sampler.width), dtype=sampler.dtype)
        for position, place in enumerate(places):
            estimates = self._posterior.estimate(*self._series.maker.of_place(place, tree.years, [EXPOSURE]))
            by_year = estimates.draws(self._errors[sampler, name](place)).reshape(years, sexes, ages, -1)
            draws[position] = np.moveaxis(by_year, 0, 2)
        return draws
