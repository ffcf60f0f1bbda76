"""Splitting each series' observations by age and sex."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.bands import SEXES
from burdenhouse.methods.surveys import Observations, split
from burdenhouse.steps.arrays import Relation, numbers, stacked, table_of, tables_by
from burdenhouse.steps.observations.grids import SEX_CODES, SEX_LABELS, ModelGrid, grids_of
from burdenhouse.steps.observations.populations import Populations

_NUMBERS = "age_start age_end band_start share val variance band_val band_variance trials"
_SCHEMA = pa.schema(
    {
        **dict.fromkeys(
            ("series_id", "piece", "observation_id", "survey_id", "location_id", "year"), pa.int32()
        ),
        **dict.fromkeys(("sex", "band_sex"), pa.string()),
        **dict.fromkeys(_NUMBERS.split(), pa.float64()),
        "has_population": pa.bool_(),
        # The series' own, by sex, band and score. Only its first piece carries it.
        "shared_error": pa.list_(pa.float64()),
    }
)


def split_observations(
    observations: Relation, series: Relation, grids: Relation, population: Relation, standard: Relation
) -> pa.Table:
    """A row for each piece. `band_val` is what it says of the whole of its band, which ST-GPR is given."""
    grid_of, populations = grids_of(grids), Populations(population, standard)
    rows_of = tables_by(observations, "series_id", "observation_id")
    return stacked(
        (
            (_whole if grid.row["model"] == "dismod" else _split)(
                rows_of[each["series_id"]], each, grid, populations
            )
            for each in table_of(series).sort_by("series_id").to_pylist()
            if (grid := grid_of.get(each["risk_id"]))
        ),
        _SCHEMA,
    )


def bounded_scale(series: Mapping[str, Any]) -> Any:
    """A share is split and raked in logits whatever its model's scale, so that it never passes 1."""
    return series["scale"] if series["role"] == "mean" else "logit"


def _whole(
    rows: pa.Table, series: dict[str, Any], grid: ModelGrid, populations: Populations
) -> dict[str, Any]:
    """Each observation as one piece, for a model that integrates over its ages and sexes."""
    keys = {name: rows[name].to_numpy() for name in ("observation_id", "survey_id", "location_id", "year")}
    starts, ends, values, sampling, added, size = numbers(
        rows, "age_start", "age_end", "val", "sampling_variance", "crosswalk_variance", "sample_size"
    )
    people = populations.series(grid)[grid.place(keys["location_id"]), keys["year"] - grid.grid.years[0]]
    is_modelled = (starts < grid.bands[1, -1]) & (grid.bands[0, 0] < ends)
    sex, sexes = np.array(rows["sex"].to_pylist()), grid.grid.sexes
    no_error = np.zeros(len(sexes) * grid.bands.shape[1])
    return {
        **keys,
        "series_id": series["series_id"],
        "piece": np.arange(1, rows.num_rows + 1),
        "sex": sex,
        "band_sex": sex if len(sexes) > 1 else sexes[0],
        "age_start": starts,
        "age_end": ends,
        "band_start": np.where(is_modelled, grid.bands[0][grid.age(starts)], np.nan),
        "share": 1.0,
        "val": values,
        "variance": np.where(added > 0, np.nan_to_num(sampling) + added, sampling),
        "trials": np.where(rows["is_share"].to_numpy(), size, np.nan),
        "has_population": people >= 0,
        "shared_error": pa.array([no_error, *[None] * (rows.num_rows - 1)]),
    }


def _split(
    rows: pa.Table, series: dict[str, Any], grid: ModelGrid, populations: Populations
) -> dict[str, Any]:
    keys = {name: rows[name].to_numpy() for name in ("observation_id", "survey_id", "location_id", "year")}
    starts, ends, values, sampling, added = numbers(
        rows, "age_start", "age_end", "val", "sampling_variance", "crosswalk_variance"
    )
    people = populations.series(grid)[grid.place(keys["location_id"]), keys["year"] - grid.grid.years[0]]
    sexes = grid.grid.sexes
    # A model of one sex is split as one of both would be, among that sex's people.
    only = SEX_CODES[sexes[0]] if sexes in ((SEXES[0],), (SEXES[1],)) else None
    sex = [2 if only is not None else SEX_CODES[label] for label in rows["sex"].to_pylist()]

    def count(positions: Any, sex: Any, starts: Any, ends: Any) -> Any:
        return populations.count(people[positions], sex if only is None else only, starts, ends)

    where = (keys["survey_id"], keys["location_id"], keys["year"])
    observed = Observations(starts, ends, np.array(sex), values, sampling, *where)
    pieces = split(observed, tuple(grid.bands), len(sexes), count, bounded_scale(series))

    def variance(sampled: Any, pattern: Any) -> Any:
        """A crosswalk's error is the same in every piece, where sampling error grows."""
        others = pattern + added[pieces.row]
        return np.nan_to_num(sampled) + others if others.any() else sampled

    return {
        **{name: column[pieces.row] for name, column in keys.items()},
        "series_id": series["series_id"],
        "piece": np.arange(1, len(pieces.row) + 1),
        "sex": np.array(SEX_LABELS)[pieces.sex] if only is None else sexes[0],
        "band_sex": np.array(sexes)[pieces.sex % len(sexes)],
        "age_start": pieces.age_start,
        "age_end": pieces.age_end,
        "band_start": np.where(pieces.band < 0, np.nan, grid.bands[0][pieces.band]),
        "share": pieces.share,
        "val": pieces.value,
        "variance": variance(pieces.sampling_variance, pieces.pattern_variance),
        "band_val": pieces.band_value,
        "band_variance": variance(pieces.band_sampling_variance, pieces.band_pattern_variance),
        "has_population": people[pieces.row] >= 0,
        "shared_error": pa.array([pieces.shared_error.ravel(), *[None] * (len(pieces.row) - 1)]),
    }
