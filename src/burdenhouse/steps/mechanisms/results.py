"""What mechanisms find, as the rows of `int_mechanism_results`."""

import zlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.draws import Floats, Sampler
from burdenhouse.methods.summary_exposure import summary_exposure
from burdenhouse.methods.totals import interval
from burdenhouse.steps.mechanisms.bands import Group
from burdenhouse.steps.mechanisms.quantities import DRAW_COLUMNS, Quantity

Row = dict[str, Any]
SCHEMA = pa.schema(
    {
        "kind": pa.string(),
        "mechanism": pa.string(),
        "place_year_id": pa.int64(),
        "risk_id": pa.int32(),
        # The order of a place's rows, and a number for each that no change in another place moves.
        "position": pa.int32(),
        "result_id": pa.int64(),
        **dict.fromkeys(("group_ids", "cause_ids"), pa.list_(pa.int32())),
        **dict.fromkeys(("paf_measure", "category"), pa.string()),
        **dict.fromkeys(("val", "lower", "upper", "level", "sd"), pa.float64()),
        **dict.fromkeys(DRAW_COLUMNS, pa.list_(pa.float32())),
        "message": pa.string(),
        "record_ids": pa.list_(pa.int64()),
    }
)
#: Which of a cause's PAFs its summary exposure value is taken from.
SEV_MEASURES = ("all", "YLLs", "Deaths", "DALYs", "YLDs")


class Results:
    """Estimates are [draws]. One holds for all of `groups`, and a PAF for all of `cause_ids` too."""

    def __init__(self, sampler: Sampler) -> None:
        self._sampler = sampler
        #: The mechanism that is at work.
        self.mechanism = ""
        self.used: set[int] = set()
        self._rows: dict[int, list[Row]] = defaultdict(list)
        self._index: dict[tuple[str, int, int, int], list[Row]] = defaultdict(list)
        self._messages: dict[tuple[str, str, int, str], set[int]] = defaultdict(set)

    def exposure(self, place_id: int, risk_id: int, groups: Sequence[Group], quantity: Quantity) -> None:
        """It replaces all of the exposure that those groups had for that risk or indicator."""
        draws = dict(zip(DRAW_COLUMNS, (quantity.mean, quantity.level, quantity.sd), strict=True))
        self._add("exposure", place_id, risk_id, groups, category=quantity.category, **draws)

    def paf(
        self,
        place_id: int,
        risk_id: int,
        groups: Sequence[Group],
        cause_ids: Sequence[int],
        paf_measure: str,
        draws: Floats,
        highest_risk: Floats | None = None,
    ) -> None:
        """With `highest_risk`, that of the most exposed anywhere, it counts in the summary exposure value."""
        pair = {"cause_ids": list(cause_ids), "paf_measure": paf_measure}
        self._add("paf", place_id, risk_id, groups, **pair, draws=draws, highest_risk=highest_risk)

    def missing(
        self,
        place_id: int,
        risk_id: int,
        groups: Sequence[Group],
        cause_ids: Sequence[int],
        paf_measure: str,
        lacks: str,
    ) -> None:
        """The pair applies, but its PAF is not known. `lacks` names the input to supply."""
        pair = {"cause_ids": list(cause_ids), "paf_measure": paf_measure}
        self._add("missing", place_id, risk_id, groups, **pair, message=lacks)

    def note(self, risk_id: int, message: str, record_ids: Iterable[int] = ()) -> None:
        """A warning. Each message is given once."""
        self._messages["note", self.mechanism, risk_id, message].update(record_ids)

    def fault(self, risk_id: int, message: str, record_ids: Iterable[int] = ()) -> None:
        """An error: what is wrong and how to mend it. The build stops at the checks that follow."""
        self._messages["fault", self.mechanism, risk_id, message].update(record_ids)

    def derived(self, place_id: int, risk_id: int, group: Group) -> dict[str, Quantity]:
        return {
            (row["category"] or "").lower(): Quantity(
                row["draws"], row["sd_draws"], row["level_draws"], row["category"]
            )
            for row in self._index.get(("exposure", place_id, risk_id, group.id), ())
        }

    def finished_paf(
        self, place_id: int, risk_id: int, group: Group, cause_id: int, paf_measure: str
    ) -> Floats | None:
        """The latest that a mechanism has found."""
        rows = reversed(self._index.get(("paf", place_id, risk_id, group.id), ()))
        return next(
            (r["draws"] for r in rows if cause_id in r["cause_ids"] and r["paf_measure"] == paf_measure), None
        )

    def recall(self, earlier: pa.Table) -> None:
        """Let `derived` and `finished_paf` see another model's results."""
        for position, row in enumerate(earlier.drop_columns(DRAW_COLUMNS).to_pylist()):
            for column, central in zip(DRAW_COLUMNS, ("val", "level", "sd"), strict=True):
                draws = earlier[column][position]
                row[column] = draws.values.to_numpy() if draws.is_valid else self._as_draws(row[central])
            self._note_in_index(row)

    def table(self) -> pa.Table:
        batches = [self._batch([*rows, *self._summary_values(rows)]) for rows in self._rows.values()]
        messages = [
            dict(
                zip(("kind", "mechanism", "risk_id", "message"), key, strict=True),
                record_ids=sorted(record_ids),
            )
            for key, record_ids in self._messages.items()
        ]
        last = pa.RecordBatch.from_pylist(
            [*messages, {"kind": "used", "record_ids": sorted(self.used)}], SCHEMA
        )
        return pa.Table.from_batches([*batches, last], SCHEMA)

    def _add(self, kind: str, place_id: int, risk_id: int, groups: Sequence[Group], **columns: Any) -> None:
        row = {
            "kind": kind,
            "mechanism": self.mechanism,
            "place_year_id": place_id,
            "risk_id": risk_id,
            **columns,
        }
        row |= {name: self._as_draws(columns.get(name)) for name in (*DRAW_COLUMNS, "highest_risk")}
        row["group_ids"] = [group.id for group in groups]
        self._rows[place_id].append(row)
        self._note_in_index(row)

    def _note_in_index(self, row: Row) -> None:
        for group_id in row["group_ids"] or ():
            self._index[row["kind"], row["place_year_id"], row["risk_id"], group_id].append(row)

    def _as_draws(self, values: Any) -> Floats | None:
        if values is None:
            return None
        return np.broadcast_to(values, self._sampler.width).astype(self._sampler.dtype)

    def _summary_values(self, rows: list[Row]) -> list[Row]:
        """(mean RR - 1) / (highest RR - 1), averaged over each group's causes."""
        chosen: dict[tuple[int, int], dict[int, Row]] = defaultdict(dict)
        counted = (row for row in rows if row["highest_risk"] is not None)
        for row in sorted(counted, key=lambda row: -SEV_MEASURES.index(row["paf_measure"])):
            row["sev"] = summary_exposure(row["draws"], row["highest_risk"])
            for group_id in row["group_ids"]:
                chosen[row["risk_id"], group_id] |= dict.fromkeys(row["cause_ids"], row)
        return [
            {name: next(iter(row_of.values()))[name] for name in ("mechanism", "place_year_id", "risk_id")}
            | {"kind": "sev", "group_ids": [group_id], "cause_ids": sorted(row_of)}
            | {"draws": np.mean([row["sev"] for row in row_of.values()], axis=0)}
            for (_, group_id), row_of in chosen.items()
        ]

    def _batch(self, rows: list[Row]) -> pa.RecordBatch:
        for position, row in enumerate(rows):
            label = f"{row['mechanism']}|{row['risk_id']}".encode()
            row |= {"position": position, "result_id": zlib.crc32(label) << 24 | position}
        plain = pa.schema([field for field in SCHEMA if field.name not in DRAW_COLUMNS])
        columns = dict(zip(plain.names, pa.RecordBatch.from_pylist(rows, plain).columns, strict=True))
        for column, central in zip(DRAW_COLUMNS, ("val", "level", "sd"), strict=True):
            is_given = np.array([row.get(column) is not None for row in rows])
            draws = np.array(
                [row[column] for row in rows if row.get(column) is not None], self._sampler.dtype
            )
            draws = draws.reshape(-1, self._sampler.width)
            found = {central: draws.mean(axis=1, dtype=np.float64)}
            if column == "draws" and self._sampler.draws:
                found["lower"], found["upper"] = interval(draws.copy()).T
            for name, values in found.items():
                spread = np.zeros(len(rows))
                spread[is_given] = values
                columns[name] = pa.array(spread, mask=~is_given)
            is_kept = is_given & (self._sampler.draws > 0)
            offsets = np.concatenate([[0], np.cumsum(is_kept) * self._sampler.width]).astype(np.int32)
            columns[column] = pa.ListArray.from_arrays(
                offsets, draws.astype("f").ravel(), mask=pa.array(~is_kept)
            )
        return pa.RecordBatch.from_pydict(columns, SCHEMA)
