"""Every series' estimates and draws, a country at a time."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from burdenhouse.methods import stgpr
from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler
from burdenhouse.methods.totals import interval
from burdenhouse.steps.arrays import Relation, Row, batch_of, packed_where, table_of, tables_by
from burdenhouse.steps.observations.consistency import Division, reconcile
from burdenhouse.steps.observations.dismod import DismodFit
from burdenhouse.steps.observations.grids import ModelGrid
from burdenhouse.steps.observations.problems import SeriesProblems, arguments
from burdenhouse.steps.observations.splitting import bounded_scale
from burdenhouse.steps.observations.spreads import Spread

_STAGES = {"stage_one": "stage_one", "stage_two": "stage_two", "stage_three": "estimate"}
_SCHEMA = pa.schema(
    {
        **dict.fromkeys(("risk_id", "location_id", "year"), pa.int32()),
        **dict.fromkeys(("series_key", "sex", "fault"), pa.string()),
        **dict.fromkeys(("age_start", "age_end", *_STAGES, "val", "lower", "upper"), pa.float64()),
        **dict.fromkeys(("sd", "tail_misfit", "tail_looseness"), pa.float64()),
        **dict.fromkeys(("draws", "sd_draws"), pa.list_(pa.float32())),
    }
)


def estimate_exposure(
    fits: Relation,
    divisions: Relation,
    spreads: Relation,
    weights: Relation,
    studied: Relation,
    settings: Relation,
    **tables: Relation,
) -> pa.RecordBatchReader:
    """A row for each series and cell. Draws are kept in the study's places and years, or all if asked for."""
    problems = SeriesProblems(**tables)
    tuning_of = {
        row["series_id"]: row["tuning"]
        for row in fits.select("series_id, tuning").to_arrow_table().to_pylist()
    }
    (setting,) = table_of(settings).to_pylist()
    sampler = Sampler(setting["draws"], setting["seed"])
    spreads_of, studied_ids = tables_by(spreads, "risk_id"), table_of(studied)["place_year_id"].to_numpy()
    division_rows, weight_rows = table_of(divisions).to_pylist(), table_of(weights).to_pylist()

    def batches() -> Iterator[pa.RecordBatch]:
        for risk_id, grid in problems.grids.items():
            series, parts, own_weights = (
                [row for row in rows if row["risk_id"] == risk_id]
                for rows in (problems.series, division_rows, weight_rows)
            )
            # A series that could not be fitted stops the build at the checks that follow.
            if not all(tuning_of[each["series_id"]] for each in series):
                continue
            fitted = {
                each["series_key"]: _fit(problems, each, json.loads(tuning_of[each["series_id"]]))
                for each in series
            }
            is_kept = np.isin(grid.location_ids[:, None] * 10000 + grid.grid.years, studied_ids)
            is_kept = (is_kept | (setting["keep_draws"] == "all")) & (sampler.draws > 0)
            spread = Spread(grid, spreads_of[risk_id], series, own_weights)
            errors = {each["series_key"]: problems.splitting_error(each, sampler) for each in series}
            risk = _Risk(
                grid, series, fitted, errors, parts, problems.populations.on_grid(grid), spread, is_kept
            )
            for country in np.flatnonzero(grid.grid.is_national):
                try:
                    yield from risk.estimates(np.flatnonzero(grid.grid.country == country), sampler)
                except stgpr.StGprError as error:
                    yield batch_of({"risk_id": [risk_id], "fault": f"{error.rule} {error.mend}"}, _SCHEMA)

    return pa.RecordBatchReader.from_batches(_SCHEMA, batches())


def _fit(problems: SeriesProblems, series: Row, tuning: Row) -> stgpr.Fit | DismodFit:
    if problems.is_dismod(series):
        return DismodFit(problems.dismod(series), tuning)
    return stgpr.fit(**arguments(problems.plain(series)), tuning=stgpr.Tuning.from_json(tuning))


@dataclass(frozen=True)
class _Risk:
    grid: ModelGrid
    series: Sequence[Row]
    fits: Mapping[str, stgpr.Fit | DismodFit]
    splitting_errors: Mapping[str, Floats]
    divisions: Sequence[Row]
    people: Floats
    spread: Spread
    #: [place, year]
    is_kept: NDArray[np.bool_]

    def estimates(self, places: NDArray[np.intp], sampler: Sampler) -> Iterator[pa.RecordBatch]:
        draws = {each["series_key"]: self._draws(each, places, sampler) for each in self.series}
        reconcile(draws, self.series, self._divisions_among(places), self.people[places])
        if "" not in draws and self.series[0]["role"] == "tail":
            draws[""] = self.spread.mean_from_tails(draws).astype(sampler.dtype)
        for position, place in enumerate(places):
            own = {key: values[position : position + 1] for key, values in draws.items()}
            for key in own:
                yield batch_of(self._columns(place, key, own), _SCHEMA)

    def _draws(self, series: Row, places: NDArray[np.intp], sampler: Sampler) -> Floats:
        key, scale = series["series_key"], bounded_scale(series)
        draws = self.fits[key].draws(places, sampler, f"exposure|{self.grid.row['risk']}|{key}")
        if scale == "plain":
            return draws + self.splitting_errors[key]
        ratio = np.exp(self.splitting_errors[key])
        if scale == "log":
            return draws * ratio
        np.clip(draws, 0, 1, out=draws)
        return draws * ratio / (1 - draws + draws * ratio)

    def _divisions_among(self, places: NDArray[np.intp]) -> list[Division]:
        ids, depth = self.grid.location_ids[places], self.grid.grid.depth[places]
        found = [
            Division(
                int(np.searchsorted(ids, row["parent_id"])),
                np.flatnonzero(np.isin(ids, row["location_ids"])),
                row["method"] == "aggregate",
            )
            for row in self.divisions
            if row["method"] and row["parent_id"] in ids
        ]
        return sorted(found, key=lambda division: (depth[division.parent], division.children[0]))

    def _columns(self, place: int, key: str, draws: Mapping[str, Floats]) -> dict[str, Any]:
        tree, values, is_kept = self.grid.grid, draws[key], self.is_kept[place]
        columns = {
            "risk_id": self.grid.row["risk_id"],
            "location_id": self.grid.location_ids[place],
            "series_key": key,
            "sex": np.array(tree.sexes)[:, None, None],
            "age_start": self.grid.bands[0][:, None],
            "age_end": self.grid.bands[1][:, None],
            "year": tree.years,
            "val": values.mean(axis=-1, dtype=np.float64),
            "draws": _lists(values[..., is_kept, :], is_kept),
        }
        if isinstance(self.fits.get(key), stgpr.Fit):
            columns |= {name: getattr(self.fits[key], stage)[place] for name, stage in _STAGES.items()}
        if values.shape[-1] > 1:
            bounds = interval(values.reshape(-1, values.shape[-1]).copy()).T
            columns["lower"], columns["upper"] = (bound.reshape(values.shape[:-1]) for bound in bounds)
        if key == "":
            means = {key: each.mean(axis=-1, dtype=np.float64, keepdims=True) for key, each in draws.items()}
            sd = self.spread.sd(means[""], means)
            columns |= {name: each[..., 0] for name, each in self.spread.doubts(means[""], means).items()}
            columns["sd"] = sd[..., 0]
            if is_kept.any() and not np.isnan(sd).any():
                kept = {key: each[..., is_kept, :] for key, each in draws.items()}
                columns["sd_draws"] = _lists(self.spread.sd(kept[""], kept), is_kept)
        return columns


def _lists(kept: Floats, is_kept: NDArray[np.bool_]) -> pa.Array:
    """A list for every cell, of which only the kept years' are not null."""
    return packed_where(np.tile(is_kept, kept.shape[1] * kept.shape[2]), kept)
