"""Completing tobacco supply: between sources, and then over years."""

import numpy as np
import pyarrow as pa

from burdenhouse.methods import stgpr
from burdenhouse.methods.arrays import Ints
from burdenhouse.methods.tobacco.sources import Tree, impute
from burdenhouse.methods.totals import interval
from burdenhouse.partitions.stored import map_fits
from burdenhouse.steps.arrays import Relation, Row, batch_of, numbers, packed, sampler_of, stacked

_KEYS = {"location_id": pa.int32(), "year": pa.int32()}
_SOURCES = pa.schema({**_KEYS, "source": pa.string(), "val": pa.float64(), "is_imputed": pa.bool_()})
_ESTIMATES = pa.schema(
    {
        **_KEYS,
        **dict.fromkeys(("val", "lower", "upper"), pa.float64()),
        "draws": pa.list_(pa.float32()),
        "fault": pa.string(),
    }
)


def years_to_estimate(supply: Relation, studied: Relation) -> Ints:
    """From the first year with a supply or in the study, to the last."""
    years = [year for each in (supply, studied) for (year,) in each.select("year").distinct().fetchall()]
    return np.arange(min(years, default=0), max(years, default=-1) + 1)


def impute_sources(rows: Relation, places: Relation) -> pa.Table:
    kept = rows.filter("left_out is null").to_arrow_table()
    if not len(kept):
        return _SOURCES.empty_table()
    location_ids, tree = _tree(places)
    sources, source = np.unique(kept["source"].to_pylist(), return_inverse=True)
    years, year = np.unique(kept["year"].to_numpy(), return_inverse=True)
    supply = np.full((len(sources), len(location_ids), len(years)), np.nan)
    supply[source, np.searchsorted(location_ids, kept["location_id"]), year] = kept["smoothed"].to_numpy()
    filled = impute(tree, supply)
    source, place, year = known = np.nonzero(~np.isnan(filled))
    columns = {"location_id": location_ids[place], "year": years[year], "source": sources[source]}
    return stacked([columns | {"val": filled[known], "is_imputed": np.isnan(supply[known])}], _SOURCES)


def estimate_supply(points: Relation, places: Relation, studied: Relation, settings: Relation) -> pa.Table:
    """One row for each place with a supply and each year, or else one row with a `fault`."""
    table, sampler = points.order("location_id, year").to_arrow_table(), sampler_of(settings)
    if not len(table):
        return _ESTIMATES.empty_table()
    (location_ids, tree), years = _tree(places), years_to_estimate(points, studied)
    val, variance = numbers(table, "val", "variance")
    plain = {
        "places": tree.names,
        "parent": tree.parent.tolist(),
        "years": years.tolist(),
        "place": tree.places[np.searchsorted(location_ids, table["location_id"])].tolist(),
        "year": (table["year"].to_numpy() - years[0]).tolist(),
        "value": val.tolist(),
        "variance": variance.tolist(),
    }
    batches = []
    try:
        (tuning,) = map_fits(tune_supply, [plain])
        fit = stgpr.fit(**_arguments(plain), tuning=stgpr.Tuning.from_json(tuning))
        for location_id, place in zip(location_ids, tree.places, strict=True):
            draws = fit.draws([place], sampler, "tobacco supply")[0, 0, 0]
            columns = {"location_id": location_id, "year": years, "val": draws.mean(axis=1, dtype=np.float64)}
            if sampler.draws:
                columns["lower"], columns["upper"] = interval(draws.copy()).T
                columns["draws"] = packed(draws).cast(_ESTIMATES.field("draws").type)
            batches.append(batch_of(columns, _ESTIMATES))
    except stgpr.StGprError as error:
        return pa.Table.from_pylist([{"fault": error.rule}], _ESTIMATES)
    return pa.Table.from_batches(batches, _ESTIMATES)


def tune_supply(plain: Row) -> Row:
    return stgpr.tune(**_arguments(plain)).to_json() | {"validation": None}


def _tree(places: Relation) -> tuple[Ints, Tree]:
    location_ids, paths = zip(
        *places.select("location_id, path").order("location_id").fetchall(), strict=True
    )
    return np.array(location_ids), Tree.of(paths)


def _arguments(plain: Row) -> Row:
    """Those of `stgpr.tune` and `stgpr.fit`. Each place with a supply counts as a country."""
    rows, has_supply = np.arange(len(plain["value"])), np.isin(range(len(plain["places"])), plain["place"])
    everyone = np.zeros_like(rows)
    return {
        "grid": stgpr.Grid(
            plain["places"], plain["parent"], has_supply, plain["years"], np.zeros(1), ("15+",), ("Both",)
        ),
        "data": stgpr.Data(
            plain["place"], everyone, everyone, plain["year"], plain["value"], plain["variance"], rows
        ),
        "covariates": {},
        "settings": stgpr.Settings(scale="log"),
    }
