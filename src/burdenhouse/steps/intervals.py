"""Totals taken draw by draw: their intervals, and the draws that are kept."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from scipy.sparse import csr_array

from burdenhouse.methods.arrays import Floats, Ints
from burdenhouse.methods.totals import total_intervals
from burdenhouse.steps.arrays import Relation, draws_by_id, packed_where, row_codes, table_of

# The totals of one outcome divide by the same burden, and are taken together.
_OUTCOME = ["place_year_id", "cause_id", "measure"]
_BOUNDS = ("number_lower", "number_upper", "paf_lower", "paf_upper")


def estimate_intervals(
    totals: Relation, cause_totals: Relation, weights: Relation, cells: Relation
) -> pa.Table:
    table = table_of(totals)
    outcome, risk, target = (
        row_codes(table, _OUTCOME),
        table["risk_id"].to_numpy(),
        table["target_id"].to_numpy(),
    )
    order = np.argsort(row_codes(table, [*_OUTCOME, "risk_id", "target_id"]))
    table, outcome, risk, target = table.take(order), outcome[order], risk[order], target[order]
    place, is_kept = table["place_year_id"].to_numpy(), table["is_kept"].to_numpy() & (risk != 0)

    draws = draws_by_id(cells, "cell_id")
    has_draws = draws.shape[1] > 1
    bounds = np.zeros((table.num_rows, len(_BOUNDS)), dtype=np.float32)
    kept = [np.empty((0, draws.shape[1]), dtype=np.float32)]
    if has_draws:
        weights_in = _weight_matrices(table_of(weights), draws.dtype)
        parts = _CauseTotals(table_of(cause_totals), draws)
        # A parent cause often has just its child's cells, and so its bounds.
        first_with: dict[tuple[bytes, ...], Ints] = {}
        for (start, end), (risk_ids, part_draws, members) in zip(
            _runs(outcome), parts.by_outcome(weights_in), strict=True
        ):
            rows = start + np.flatnonzero(risk[start:end])
            if len(rows):
                risks, matrix = np.searchsorted(risk_ids, risk[rows]), weights_in[place[start]]
                first = first_with.setdefault((*members, risks.tobytes(), target[rows].tobytes()), rows)
                if first is rows:
                    bounds[rows] = total_intervals(part_draws, matrix, risks, target[rows])
                else:
                    bounds[rows] = bounds[first]
                if is_kept[rows].any():
                    kept.append((matrix @ part_draws)[risks, target[rows]][is_kept[rows]])

    number = table["number"].to_numpy()
    # Risk 0 is the burden itself. It has every total that any risk has.
    key = outcome * (target.max(initial=0) + 1) + target
    burden = number[risk == 0][np.searchsorted(key[risk == 0], key)]
    kept_draws = packed_where(is_kept, np.concatenate(kept))
    table = table.drop_columns("is_kept").append_column("burden", pa.array(burden))
    for name, bound in zip(_BOUNDS, bounds.T, strict=True):
        table = table.append_column(name, pa.array(bound, mask=np.isnan(number) | (not has_draws)))
    return table.append_column("draws", kept_draws).filter(risk != 0)


class _CauseTotals:
    """The draws of `int_cause_totals`, summed for one outcome at a time so that few exist at once."""

    def __init__(self, table: pa.Table, draws: Floats) -> None:
        order = np.argsort(row_codes(table, [*_OUTCOME, "risk_id", "group_id"]))
        self._table, self._draws = table.take(order), draws

    def by_outcome(self, weights_in: dict[int, Floats]) -> Iterator[tuple[Ints, Floats, tuple[bytes, ...]]]:
        """Each outcome's risks, their draws as [risks, groups, draws], and a key for the cells in those."""
        place, risk, group = (
            self._table[name].to_numpy() for name in ("place_year_id", "risk_id", "group_id")
        )
        members = self._table["cell_ids"].combine_chunks()
        offsets, cell_ids = members.offsets.to_numpy(), members.values.to_numpy()
        for start, end in _runs(row_codes(self._table, _OUTCOME)):
            risk_ids, risks = np.unique(risk[start:end], return_inverse=True)
            groups = weights_in[place[start]].shape[1]
            counts = np.zeros(len(risk_ids) * groups + 1, dtype=offsets.dtype)
            counts[risks * groups + group[start:end] + 1] = np.diff(offsets[start : end + 1])
            cells = cell_ids[offsets[start] : offsets[end]]
            entries = (
                np.ones(len(cells), dtype=self._draws.dtype),
                cells,
                counts.cumsum(dtype=offsets.dtype),
            )
            sums = csr_array(entries, shape=(len(counts) - 1, len(self._draws)))
            members_key = (cells.tobytes(), counts.tobytes())
            yield risk_ids, (sums @ self._draws).reshape(len(risk_ids), groups, -1), members_key


def _weight_matrices(weights: pa.Table, dtype: np.dtype) -> dict[int, Floats]:
    """Each place's weights as [target_id, group_id]."""
    place, target, group, weight = (
        weights[name].to_numpy() for name in ("place_year_id", "target_id", "group_id", "weight")
    )
    places, position = np.unique(place, return_inverse=True)
    matrices = np.zeros((len(places), target.max(initial=0) + 1, group.max(initial=0) + 1), dtype=dtype)
    matrices[position, target, group] = weight
    return dict(zip(places.tolist(), matrices, strict=True))


def _runs(codes: NDArray[np.int64]) -> Iterator[tuple[int, int]]:
    """The start and end of each run of equal codes."""
    return pairwise(np.flatnonzero(np.diff(codes, prepend=-1, append=-1)).tolist())
