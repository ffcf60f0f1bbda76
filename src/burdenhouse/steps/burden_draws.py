"""Draws of the burden cells."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray
from scipy.sparse import csr_array

from burdenhouse.methods.age_correlation import correlated_scores
from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.bands import BOTH
from burdenhouse.methods.draws import Sampler, interval_draws, share_draws
from burdenhouse.methods.totals import interval
from burdenhouse.steps.arrays import (
    Relation,
    draw_table,
    matching_rows,
    numbered,
    numbers,
    sampler_of,
    sorted_by,
    stacked,
    table_of,
    tables_by,
    unpacked,
)

_SERIES = ["place_year_id", "cause_id", "measure"]
_INTERVALS = pa.schema(
    {
        "place_year_id": pa.int64(),
        "group_id": pa.int32(),
        "cause_id": pa.int32(),
        "lower": pa.float64(),
        "upper": pa.float64(),
    }
)


def draw_burden(
    cells: Relation,
    groups: Relation,
    total_widths: Relation,
    yld_parts: Relation,
    sequelae: Relation,
    given: Relation,
    settings: Relation,
) -> pa.Table:
    table, drawer = table_of(cells), _Drawer.of(groups, sequelae, settings)
    draws = drawer.draws(table, table_of(total_widths), table_of(yld_parts))
    if (given := table_of(given)).num_rows:
        _put_given(draws, table, given)
    return draw_table(table["burden_id"], draws)


def _put_given(draws: Floats, cells: pa.Table, given: pa.Table) -> None:
    """A row's own draws, scaled so that they average to its cell's count.

    Where other rows take from it, the cell is what they leave in each draw, unless that falls below 0.
    """
    positions, rows = matching_rows(given, cells, [*_SERIES, "group_id"])
    own, takes = unpacked(given["draws"])[positions], numbers(given, "takes")[0][positions]
    mean = own.mean(axis=1, dtype=np.float64, keepdims=True)
    relative = np.divide(own, mean, out=np.ones(own.shape), where=mean > 0)
    val, is_part = numbers(cells, "val")[0], ~np.isnan(takes)
    draws[rows[~is_part]] = val[rows[~is_part], None] * relative[~is_part]

    rests, rest_of = np.unique(rows[is_part], return_inverse=True)
    parts, taken = np.zeros((len(rests), own.shape[1])), np.bincount(rest_of, takes[is_part])
    np.add.at(parts, rest_of, takes[is_part, None] * relative[is_part])
    left = draws[rests] * (1 + taken / val[rests])[:, None] - parts
    is_possible = (left >= 0).all(axis=1)
    draws[rests[is_possible]] = left[is_possible]


def yld_intervals(
    cells: Relation,
    groups: Relation,
    total_widths: Relation,
    yld_parts: Relation,
    sequelae: Relation,
    settings: Relation,
) -> pa.Table:
    """The bounds of those same draws for YLDs from prevalence, taken one place at a time."""
    drawer, blocks = _Drawer.of(groups, sequelae, settings), []
    derived = cells.filter("measure = 'YLDs'").join(yld_parts, "place_year_id, group_id, cause_id", "semi")
    cells_in, parts_in = (tables_by(each, "place_year_id") for each in (derived, yld_parts))
    widths = table_of(total_widths.filter("measure = 'YLDs'"))
    widths_in = tables_by(widths, "place_year_id")
    for place, table in cells_in.items():
        lower, upper = interval(drawer.draws(table, widths_in.get(place, widths[:0]), parts_in[place])).T
        keys = {name: table[name].to_numpy() for name in ("place_year_id", "group_id", "cause_id")}
        blocks.append(keys | {"lower": lower.astype(np.float64), "upper": upper.astype(np.float64)})
    return stacked(blocks, _INTERVALS)


@dataclass(frozen=True)
class _Drawer:
    sampler: Sampler
    #: By group id.
    sexes: NDArray[np.str_]
    age_starts: Floats
    #: The row of `weights` for each cause id and part.
    part_rows: dict[tuple[int, str], int]
    #: Draws of each part's mean disability weight, as multiples of their own mean.
    weights: Floats

    @classmethod
    def of(cls, groups: Relation, sequelae: Relation, settings: Relation) -> "_Drawer":
        sampler, bands = sampler_of(settings), table_of(groups).sort_by("group_id")
        return cls(
            sampler,
            np.array(["", *bands["sex"].to_pylist()]),
            np.append(0, bands["age_start"].to_numpy()),
            *_relative_weights(table_of(sequelae), sampler),
        )

    def draws(self, cells: pa.Table, total_widths: pa.Table, yld_parts: pa.Table) -> Floats:
        val, lower, upper = numbers(cells, "val", "lower", "upper")
        scores = self.sampler.normal_scores(cells["draw_name"].to_pylist())
        if total_widths.num_rows:
            self._match_totals(scores, cells, total_widths)
        draws = interval_draws(val, lower, upper, scores)
        if yld_parts.num_rows and self.sampler.draws:
            self._add_weights(draws, cells, yld_parts)
        return draws

    def _match_totals(self, scores: Floats, cells: pa.Table, total_widths: pa.Table) -> None:
        """Reorder the scores of each series that has all-age intervals."""
        val, lower, upper = numbers(cells, "val", "lower", "upper")
        widths, group = np.nan_to_num(upper - lower), cells["group_id"].to_numpy()
        in_order = numbered(cells, [*_SERIES, "group_id"]).sort_by("group_id")
        listed = in_order.group_by(_SERIES, use_threads=False).aggregate([("row", "list")]).to_pylist()
        rows_of = {tuple(each[key] for key in _SERIES): np.array(each["row_list"]) for each in listed}
        totals_of = defaultdict(list)
        for total in total_widths.to_pylist():
            totals_of[tuple(total[key] for key in _SERIES)].append(total)

        for series in sorted(totals_of.keys() & rows_of.keys()):
            rows, totals = rows_of[series], totals_of[series]
            sexes, name = self.sexes[group[rows]], cells["draw_name"][int(rows[0])].as_py()
            starts, bands = np.unique(self.age_starts[group[rows]], return_inverse=True)
            wanted = {
                total["sex"]: total["width"]
                * val[rows][(sexes == total["sex"]) | (total["sex"] == BOTH)].sum()
                for total in totals
            }
            noise = self.sampler.normal_scores(
                f"{name}|{kind}|{age:g}" for kind in ("age", "sex") for age in starts
            )
            noise = noise.reshape(2, len(starts), -1)
            scores[rows] = correlated_scores(widths[rows], sexes, bands, wanted, scores[rows[0]], noise)
            ylls = rows_of.get((*series[:2], "YLLs"))
            if totals[0]["gives_ylls"] and ylls is not None:
                _, of_deaths, of_ylls = np.intersect1d(group[rows], group[ylls], return_indices=True)
                scores[ylls[of_ylls]] = scores[rows[of_deaths]]

    def _add_weights(self, draws: Floats, cells: pa.Table, yld_parts: pa.Table) -> None:
        """Multiply the draws of YLDs from prevalence by those of their weights, and keep their means."""
        keys = ["place_year_id", "group_id", "cause_id"]
        ylds = numbered(cells, [*keys, "measure"]).filter(cells["measure"].to_numpy() == "YLDs")
        terms = yld_parts.join(ylds, keys, join_type="inner", use_threads=False)
        terms = sorted_by(terms, "row", "part")
        rows, position = np.unique(terms["row"].to_numpy(), return_inverse=True)
        parts = zip(terms["cause_id"].to_pylist(), terms["part"].to_pylist(), strict=True)
        entries = (
            terms["share"].to_numpy().astype(draws.dtype),
            (position, [self.part_rows[key] for key in parts]),
        )
        mixed = draws[rows] * (csr_array(entries, shape=(len(rows), len(self.weights))) @ self.weights)
        wanted, drawn = (each.mean(axis=1, dtype=np.float64) for each in (draws[rows], mixed))
        draws[rows] = mixed * (wanted / np.where(drawn > 0, drawn, 1))[:, None].astype(draws.dtype)


def _relative_weights(sequelae: pa.Table, sampler: Sampler) -> tuple[dict[tuple[int, str], int], Floats]:
    """All places share these draws, as they do a relative risk's."""
    table = sorted_by(sequelae, "cause_id", "part", "sequela")
    rows, part_rows = table.to_pylist(), dict[tuple[int, str], int]()
    part = np.array(
        [part_rows.setdefault((row["cause_id"], row["part"]), len(part_rows)) for row in rows], np.intp
    )

    def inputs(column: str, name: str) -> tuple[Floats, Floats, Floats, Floats]:
        val, lower, upper = numbers(table, column, f"{column}_lower", f"{column}_upper")
        return val, lower, upper, sampler.normal_scores(name.format(**row) for row in rows)

    shares = share_draws(*inputs("share", "severity|{cause}|{part}|{sequela}"), part)
    weights = interval_draws(*inputs("weight", "disability weight|{cause}|{sequela}"), ceiling=1.0)
    sums = np.zeros((len(part_rows), sampler.width))
    np.add.at(sums, part, shares * weights)
    means = sums.mean(axis=1, keepdims=True)
    return part_rows, np.divide(sums, means, out=np.ones_like(sums), where=means > 0).astype(sampler.dtype)
