"""Gathering what mechanisms find, and reading it back for those that follow."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.methods.arrays import Floats
from burdenhouse.methods.draws import Sampler
from burdenhouse.steps.arrays import Relation, Row
from burdenhouse.steps.mechanisms.bands import Group, overlap
from burdenhouse.steps.mechanisms.earlier import Earlier
from burdenhouse.steps.mechanisms.result_rows import DRAW_COLUMNS, SCHEMA, as_batch, summary_exposure_rows
from burdenhouse.steps.mechanisms.series import Quantity


class LackingError(Exception):
    """A PAF cannot be found. The message names the input to supply."""


class Results:
    """Estimates are [draws]. One holds for all of `groups`, and a PAF for all of `cause_ids` too."""

    def __init__(self, sampler: Sampler, variant_id: int = 0) -> None:
        self._sampler, self._variant_id = sampler, variant_id
        # In a variant: what it changed, with the records that it took, and the mechanisms that this reached.
        self._changed: dict[int, set[int]] = defaultdict(set)
        self._reached: set[str] = set()
        #: The mechanism that is at work.
        self.mechanism = ""
        self.used: set[int] = set()
        self._earlier = Earlier(sampler)
        self._rows: dict[int, list[Row]] = defaultdict(list)
        self._index: dict[tuple[str, int, int, int], list[Row]] = defaultdict(list)
        self._derived_for: dict[tuple[int, int], set[Group]] = defaultdict(set)
        self._messages: dict[tuple[str, str, int, str], set[int]] = defaultdict(set)

    def exposure(self, place_id: int, risk_id: int, groups: Sequence[Group], quantity: Quantity) -> None:
        """It replaces all of the exposure that those groups had for that risk or indicator."""
        row = self._add("exposure", place_id, risk_id, groups)
        self._derived_for[place_id, risk_id].update(groups)
        row["category"] = quantity.category
        for column, draws in zip(DRAW_COLUMNS, (quantity.mean, quantity.level, quantity.sd), strict=True):
            row[column] = None if draws is None else self._as_draws(draws)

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
        row = self._add("paf", place_id, risk_id, groups)
        row |= {"cause_ids": list(cause_ids), "paf_measure": paf_measure, "draws": self._as_draws(draws)}
        # Not a copy: many rows share it, and the caller must leave it as it is.
        row["highest_risk"] = highest_risk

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
        row = self._add("missing", place_id, risk_id, groups)
        row |= {"cause_ids": list(cause_ids), "paf_measure": paf_measure, "message": lacks}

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
            for row in self._found("exposure", place_id, risk_id, group.id)
        }

    def change(self, risk_id: int, record_ids: Iterable[int]) -> None:
        """The mechanism at work has read a variant's own exposure."""
        self._changed[risk_id].update(record_ids)
        self._reached.add(self.mechanism)

    def dropped(self, risk_id: int, what: str) -> None:
        """A variant's rows leave out something that the exposure had."""
        self._messages["dropped", self.mechanism, risk_id, what].update(())

    def kept(
        self,
        place_id: int,
        risk_id: int,
        groups: Sequence[Group],
        cause_ids: Sequence[int],
        paf_measure: str,
        draws: Floats,
    ) -> None:
        """In place of a variant's PAF: the share of the attributable burden that it leaves."""
        row = self._add("kept", place_id, risk_id, groups)
        row |= {"cause_ids": list(cause_ids), "paf_measure": paf_measure, "draws": self._as_draws(draws)}

    def settle(self, place_id: int, risk_id: int, groups: Sequence[Group]) -> None:
        """The exposure that is derived for them already holds the variant's change."""
        self._add("settled", place_id, risk_id, groups)

    def is_settled(self, place_id: int, risk_id: int, group: Group) -> bool:
        return bool(self._found("settled", place_id, risk_id, group.id))

    def derives(self, place_id: int, risk_id: int, group: Group) -> bool:
        """Whether these mechanisms, and not earlier ones, gave that exposure to any of those people."""
        return any(overlap(group, each) for each in self._derived_for.get((place_id, risk_id), ()))

    def finished_paf(
        self, place_id: int, risk_id: int, group: Group, cause_id: int, paf_measure: str, without: str = ""
    ) -> Floats | None:
        """The latest that any mechanism but `without` has found."""
        found = reversed(self._found("paf", place_id, risk_id, group.id))
        rows = (row for row in found if row.get("mechanism") != without)
        return next(
            (r["draws"] for r in rows if cause_id in r["cause_ids"] and r["paf_measure"] == paf_measure), None
        )

    def recall(self, earlier: Relation, where: str = "true") -> None:
        """Let `derived` and `finished_paf` see another model's results. Call it before either."""
        own = f"variant_id = {self._variant_id}"
        again = [
            name
            for (name,) in earlier.filter(f"{own} and position is not null")
            .select("mechanism")
            .distinct()
            .fetchall()
        ]
        # A mechanism that a variant does not reach was not run again.
        same = f"variant_id = 0 and not list_contains({again}::varchar[], mechanism)"
        self._earlier.relations.append(earlier.filter(f"({own} or ({same})) and ({where})"))

    def table(self) -> pa.Table:
        if self._variant_id:
            # A mechanism that read nothing of the variant's cannot say what it would do.
            by_place = [
                [row for row in rows if row["mechanism"] in self._reached] for rows in self._rows.values()
            ]
        else:
            by_place = [[*rows, *summary_exposure_rows(rows, self._sampler)] for rows in self._rows.values()]
        batches = [as_batch(rows, self._sampler, self._variant_id) for rows in by_place if rows]
        messages: list[Row] = [
            dict(
                zip(("kind", "mechanism", "risk_id", "message"), key, strict=True),
                record_ids=sorted(record_ids),
            )
            for key, record_ids in self._messages.items()
        ]
        messages.append({"kind": "used", "record_ids": sorted(self.used)})
        messages += [
            {"kind": "changed", "risk_id": risk_id, "record_ids": sorted(record_ids)}
            for risk_id, record_ids in sorted(self._changed.items())
        ]
        last = pa.RecordBatch.from_pylist(
            [row | {"variant_id": self._variant_id} for row in messages], SCHEMA
        )
        return pa.Table.from_batches([*batches, last], SCHEMA)

    def _add(self, kind: str, place_id: int, risk_id: int, groups: Sequence[Group]) -> Row:
        row: Row = {"kind": kind, "mechanism": self.mechanism, "place_year_id": place_id, "risk_id": risk_id}
        row["group_ids"] = [group.id for group in groups]
        self._rows[place_id].append(row)
        for group in groups:
            self._index[kind, place_id, risk_id, group.id].append(row)
        return row

    def _found(self, *key: Any) -> list[Row]:
        earlier, own = self._earlier.rows(*key), self._index.get(key, ())
        if self._variant_id and (
            any(row["variant_id"] for row in earlier) or any(row["mechanism"] in self._reached for row in own)
        ):
            self._reached.add(self.mechanism)
        return [*earlier, *own]

    def _as_draws(self, values: Floats) -> Floats:
        draws = np.empty(self._sampler.width, self._sampler.dtype)
        draws[:] = values
        return draws
