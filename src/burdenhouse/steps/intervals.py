"""Totals taken draw by draw: their intervals, and the draws that are kept."""

import numpy as np
import pyarrow as pa
from scipy.sparse import csr_array

from burdenhouse.methods.draws import Floats
from burdenhouse.methods.totals import total_intervals
from burdenhouse.steps.arrays import Relation, packed, row_codes, table_of, unpacked

# In this order, neighbouring totals draw on neighbouring cells and share their denominator.
_BURDEN_KEYS = ["place_year_id", "cause_id", "measure", "target_id"]
_KEYS = [*_BURDEN_KEYS, "risk_id"]


def estimate_intervals(totals: Relation, cells: Relation) -> pa.Table:
    table, sums, draws = _ordered_sums(totals, cells)
    # Risk 0, the burden itself, sorts first among the totals that divide by it.
    is_burden = table["risk_id"].to_numpy() == 0
    burden_of = (np.cumsum(is_burden) - 1)[~is_burden]
    number = table["number"].to_numpy()
    estimates = table.filter(~is_burden)
    unknown = ~estimates["is_known"].to_numpy()
    has_draws = draws.shape[1] > 1
    if has_draws:
        bounds = np.hstack(total_intervals(draws, sums[~is_burden], sums[is_burden], burden_of))
    else:
        bounds = np.zeros((estimates.num_rows, 4), dtype=np.float32)
    names = ("number_lower", "number_upper", "paf_lower", "paf_upper")
    return pa.table(
        {
            **{name: estimates[name] for name in (*_KEYS, "lacks_exposure")},
            "number": pa.array(number[~is_burden], mask=unknown),
            "burden": number[is_burden][burden_of],
            **{
                name: pa.array(bound, mask=unknown | (not has_draws))
                for name, bound in zip(names, bounds.T, strict=True)
            },
        }
    )


def sum_kept_draws(totals: Relation, cells: Relation) -> pa.Table:
    table, sums, draws = _ordered_sums(totals, cells)
    return table.select(_KEYS).append_column("draws", packed(sums @ draws))


def _ordered_sums(totals: Relation, cells: Relation) -> tuple[pa.Table, csr_array, Floats]:
    """The totals in order of their keys, their weights on each cell, and the cells' draws."""
    cells = table_of(cells)
    cell_ids = cells["cell_id"].to_numpy()
    draws = unpacked(cells["draws"])
    if (np.diff(cell_ids) != 1).any():
        draws = draws[np.argsort(cell_ids)]
    table = table_of(totals)
    members, weights = (table[name].combine_chunks() for name in ("cell_ids", "weights"))
    offsets = members.offsets.to_numpy()
    entries = (
        weights.flatten().to_numpy().astype(draws.dtype),
        members.flatten().to_numpy(),
        offsets - offsets[0],
    )
    order = np.argsort(row_codes(table, _KEYS))
    sums = csr_array(entries, shape=(table.num_rows, len(draws)))[order]
    sums.sort_indices()
    return table.drop_columns(["cell_ids", "weights"]).take(order), sums, draws
