"""Summary exposure values draw by draw: each group's, and their weighted means with intervals."""

from collections.abc import Iterator, Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy.sparse import csr_array

from burdenhouse.methods.summary_exposure import summary_exposure
from burdenhouse.methods.totals import interval
from burdenhouse.steps.arrays import (
    Relation,
    draws_by_id,
    matching_rows,
    packed_where,
    row_codes,
    sampler_of,
    sorted_by,
    table_of,
    unpacked,
)
from burdenhouse.steps.places import Cells, with_parents

_CELL = ["place_year_id", "risk_id", "group_id"]
# Small enough for the temporaries to stay in the processor's cache.
_BLOCK_VALUES = 64_000
# A weighted mean of ones can come out this far above 1.
_ROUNDING = 1e-4


def draw_summary_exposure(
    cells: Relation,
    terms: Relation,
    pafs: Sequence[Relation],
    highest_risks: Relation,
    threshold_shares: Relation,
    given: Relation,
    rollups: Relation,
    settings: Relation,
) -> pa.Table:
    """Each cell's weight times the mean of its causes' values."""
    sampler = sampler_of(settings)
    cells = sorted_by(cells, *_CELL)
    terms = table_of(terms).filter(pc.field("is_known"))
    terms = sorted_by(terms, *_CELL, "cause_id")
    values = np.zeros((terms.num_rows, sampler.width), dtype=sampler.dtype)

    for source in map(table_of, pafs):
        rows, positions = matching_rows(terms, source, ["paf_id"], ["id"])
        if len(rows):
            paf_draws, highest = unpacked(source["draws"]), draws_by_id(highest_risks)
            highest_rows = terms["highest_id"].take(rows).to_numpy() - 1
            for block in _blocks(len(rows), sampler.width):
                values[rows[block]] = summary_exposure(
                    paf_draws[positions[block]], highest[highest_rows[block]]
                )
    shares, given = table_of(threshold_shares), table_of(given)
    rows, positions = matching_rows(terms, shares, ["exposure_id"], ["id"])
    if len(rows):
        values[rows] = unpacked(shares["draws"])[positions]
    rows, positions = matching_rows(terms, given, ["place_year_id", "result_id"])
    if len(rows):
        draws = unpacked(given["draws"]) if sampler.draws else given["val"].to_numpy()[:, None]
        values[rows] = draws[positions]

    _, cell = matching_rows(terms, cells, _CELL)
    factors = cells["weight"].to_numpy()[cell] / np.bincount(cell)[cell]
    means = csr_array((factors.astype(values.dtype), (cell, np.arange(len(cell)))), (len(cells), len(cell)))
    return with_parents(Cells(cells, means @ values), rollups)


def estimate_summary_exposure(totals: Relation, cells: Relation) -> pa.Table:
    table, draws = table_of(totals), draws_by_id(cells, "cell_id")
    table = table.take(np.argsort(row_codes(table, ["place_year_id", "risk_id", "target_id"])))
    is_known, is_kept = table["is_known"].to_numpy(), table["is_kept"].to_numpy()
    members, factors = (table[name].combine_chunks() for name in ("cell_ids", "factors"))
    total = pc.list_parent_indices(members).to_numpy()
    weights = factors.flatten().to_numpy() / table["total_weight"].to_numpy()[total]
    entries = (weights.astype(draws.dtype), (total, members.flatten().to_numpy()))
    sevs = csr_array(entries, (len(table), len(draws))) @ draws
    np.minimum(sevs, 1, out=sevs, where=sevs < 1 + _ROUNDING)

    kept = packed_where(is_kept, sevs[is_kept])
    table = table.drop_columns(["cell_ids", "factors", "total_weight", "is_known", "is_kept"])
    table = table.append_column("sev", pa.array(sevs.mean(axis=1, dtype=np.float64), mask=~is_known))
    for name, bound in zip(("sev_lower", "sev_upper"), interval(sevs).T, strict=True):
        table = table.append_column(name, pa.array(bound, pa.float64(), ~is_known | (draws.shape[1] == 1)))
    return table.append_column("draws", kept)


def _blocks(rows: int, width: int) -> Iterator[slice]:
    step = max(_BLOCK_VALUES // width, 1)
    return (slice(start, start + step) for start in range(0, rows, step))
