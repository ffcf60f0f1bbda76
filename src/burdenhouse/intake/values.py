"""Turning one sheet's text into typed rows, and noting each value that cannot be read."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.intake import limits
from burdenhouse.intake.batches import Batch, Findings
from burdenhouse.intake.draw_columns import DRAWS_TYPE, summarise
from burdenhouse.intake.files import Sheet, open_table
from burdenhouse.intake.headers import find_columns, header_test
from burdenhouse.intake.label_columns import SEPARATOR, LabelReader, blank_error
from burdenhouse.intake.labels import is_age
from burdenhouse.intake.margins import Body, filled_batches
from burdenhouse.intake.names import Hierarchy
from burdenhouse.intake.number_columns import NumberReader, Numbers
from burdenhouse.intake.opened_table import Clues
from burdenhouse.intake.place_columns import GROUP, OUTSIDE
from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE, SET_ASIDE_ROWS, raw_schema
from burdenhouse.intake.tables import (
    COVARIATE_PREFIX,
    DOWNLOAD_TABLES,
    DRAW_TABLES,
    MICRODATA_TABLE,
    TABLES,
    UNIT,
    UNIT_TABLES,
    Column,
)
from burdenhouse.intake.text_files import ragged_problem
from burdenhouse.intake.units import Coded, Converter, Measures
from burdenhouse.intake.unnamed_columns import UnnamedColumns
from burdenhouse.problems import Problem
from burdenhouse.project import read_seed
from burdenhouse.study import InputFile

_NO_VALUE = "no value"
_NUMBER_KINDS = ("number", "open_number")
# The exposures that a mechanism follows back through the years.
_HISTORIES = {row["source"] or row["risk"] for row in read_seed("wiring") if row["is_history"] == "true"}


@dataclass(frozen=True)
class Context:
    """What the study says of how all its files are read."""

    hierarchies: Mapping[str, Hierarchy]
    measures: Measures
    years: list[int] | None

    def clues(self, file: InputFile) -> Clues:
        is_header = header_test(file)

        def is_known(text: str) -> bool:
            is_name = any(hierarchy.is_spelt(text) for hierarchy in self.hierarchies.values())
            return is_name or is_age(text) or text in file.columns.values() or self.measures.is_unit(text)

        return Clues(is_header, is_known, file.encoding)


class SheetReader:
    """Reads one sheet. Where years are columns each is a source, so that each value has its own record id."""

    def __init__(self, file: InputFile, sheet: Sheet, first_source_id: int, context: Context) -> None:
        self._file, self._name, self._first_source_id = file, sheet.name, first_source_id
        self._years = context.years
        self._table = table = open_table(sheet, context.clues(file))
        self._layout = layout = find_columns(file, sheet.name, table)
        self._findings = findings = Findings(sheet.name)
        self._columns = self._columns_to_read()
        self._labels = LabelReader(
            file.table, layout, context.hierarchies, findings, table.guess, self._distinct
        )
        self._numbers = NumberReader(findings, self._all_numbers, table.delimiter, file.decimal)
        if file.table == MICRODATA_TABLE:
            self._numbers.mend = "If it is a code for a missing value, blank it under `recode` in study.yml."
        self._converter = Converter(file.table, context.measures, findings)
        self._unnamed = UnnamedColumns(layout.unnamed, findings)
        self._series: dict[int, set[str]] = defaultdict(set)
        self.source_names = [f"{sheet.name}, year {year}" for year in layout.years] or [sheet.name]
        self._notes: Mapping[int, list[str]] = {}
        self.row_count = 0
        #: Rows that have no place or no value, and so have no part in the raw table.
        self.set_aside: list[pa.Table] = []

    def tables(self) -> Iterator[pa.Table]:
        """The rows that could be read, in batches. `problems` then names the others."""
        layout = self._layout
        required = [layout.labels[c.name] for c in self._columns if c.required and c.name in layout.labels]
        body = Body(self._table, layout.positions, required, self._could_hold)
        for rows, text in body:
            self.row_count += len(rows)
            limits.check(self._name, "rows", self.row_count * len(self.source_names), limits.ROWS)
            self._unnamed.look_at(rows, text)
            for position in layout.series:
                self._series[position].update(text[position].unique().to_pylist())
            parts = [
                self._convert(Batch(rows, text), source_id, year)
                for source_id, year in enumerate(layout.years or [None], start=self._first_source_id)
            ]
            self._findings.end_batch()
            yield pa.concat_tables(parts)
        self._converter.finish()
        self._unnamed.finish()
        self._notes = body.notes
        self._tell_of_the_rest()

    def problems(self) -> list[Problem]:
        is_ragged = self._table.ragged_rows.keys() - self._notes
        ragged = [ragged_problem(self._name, self._table, self._notes)] if is_ragged else []
        return self._findings.problems() + ragged

    def warnings(self) -> list[Problem]:
        return self._findings.warnings()

    def _columns_to_read(self) -> list[Column]:
        has_limits = "age_start" in self._layout.labels or "age_start" in self._file.constants
        has_only_limits = has_limits and "age" not in self._layout.labels | self._layout.ids
        columns = [
            replace(column, kind="age_limits") if has_only_limits and column.name == "age" else column
            for column in TABLES[self._file.table]
            if column.kind != "covariates"
        ]
        covariates = [name for name in self._layout.labels if name.startswith(COVARIATE_PREFIX)]
        columns += [Column(name, "number", required=False) for name in covariates]
        return columns + [UNIT] * (self._file.table in UNIT_TABLES)

    def _convert(self, batch: Batch, source_id: int, year: int | None) -> pa.Table:
        positions = self._layout.labels | (self._layout.years[year] if year else {})
        labels: dict[str, Coded] = {}
        numbers: dict[str, Numbers] = {}
        for column in self._columns:
            if column.kind in _NUMBER_KINDS:
                numbers[column.name] = self._read_numbers(column, positions, batch)
            elif year and column.name == "year":
                labels["year"] = [year], np.zeros(len(batch.rows), dtype=int)
            else:
                labels[column.name] = self._labels.read(column, self._label_cells(column, batch), batch)
        if self._layout.draws:
            numbers["draws"] = self._read_draws(batch)
        values = self._converter.convert(numbers, labels, batch)
        rounding = 0.5 if self._file.table == "burden" else 0.005
        draws = summarise(values.pop("draws"), values, batch, rounding) if self._layout.draws else None
        self._check_blanks(numbers, values, batch)
        # Last, so that it marks rows that are sound but for their year: surveys need other years' population.
        self._set_aside_other_years(labels, batch)
        self._converter.check_ranges(values, labels, batch)
        return self._sound_rows(self._as_table(batch, source_id, labels, values, draws), batch)

    def _cells(self, name: str, positions: Mapping[str, int], text: list[pa.Array]) -> pa.Array:
        if name not in positions:
            return pa.repeat("", len(text[0]))
        return _recoded(text[positions[name]], self._file.recode.get(name, {}))

    def _filled_cells(self, name: str, text: list[pa.Array]) -> pa.Array:
        """A constant fills a column's blanks. It does not stand in for labels where ids do."""
        cells, constant = self._cells(name, self._layout.labels, text), self._file.constants.get(name)
        if not constant or (name in self._layout.ids and name not in self._layout.labels):
            return cells
        return pc.if_else(pc.equal(cells, ""), constant, cells)

    def _label_cells(self, column: Column, batch: Batch) -> pa.Array:
        if column.kind == "age_limits":
            return self._age_limits(batch)
        parts = [self._filled_cells(column.name, batch.text)]
        has_id = column.name in self._layout.ids
        gbd_ids = batch.text[self._layout.ids[column.name]] if has_id else pa.scalar("")
        if column.name == "age" and "age_start" in self._layout.labels:
            parts += [gbd_ids, self._age_limits(batch)]
        elif has_id:
            parts.append(gbd_ids)
        elif column.name == "location" and "location_code" in self._layout.labels:
            parts += [gbd_ids, self._filled_cells("location_code", batch.text)]
        return _joined(parts)

    def _age_limits(self, batch: Batch) -> pa.Array:
        return _joined([self._filled_cells(name, batch.text) for name in ("age_start", "age_end")])

    def _as_shown(
        self,
        name: str,
        cells: pa.Array,
        positions: Collection[int],
        batch: Batch,
        *,
        may_be_open: bool = False,
    ) -> Numbers:
        """The numbers in these columns, one after another. A percent format counts as a percent sign."""
        is_text, is_percent = (
            np.concatenate([test(position, batch.rows) for position in positions])
            for test in (self._table.is_text, self._table.is_percent)
        )
        numbers = self._numbers.read(name, cells, is_text, may_be_open=may_be_open)
        numbers.values[is_percent] *= 100
        numbers.is_percent = numbers.is_percent | is_percent
        return numbers

    def _read_numbers(self, column: Column, positions: Mapping[str, int], batch: Batch) -> Numbers:
        name, count, is_open = column.name, len(batch.rows), column.kind == "open_number"
        numbers, is_empty = Numbers(np.full(count, np.nan), np.zeros(count, dtype=bool)), np.True_
        if name in positions:
            cells = self._cells(name, positions, batch.text)
            numbers = self._as_shown(name, cells, [positions[name]], batch, may_be_open=is_open)
            is_empty = pc.equal(cells, "").to_numpy(False)
        if constant := self._file.constants.get(name):
            # The file's way of writing numbers is not that of study.yml.
            fill = NumberReader(self._findings, list).read(name, pa.array([constant]), may_be_open=is_open)
            numbers.values = np.where(is_empty, fill.values, numbers.values)
            numbers.is_percent = np.where(is_empty, fill.is_percent, numbers.is_percent)
            numbers.faults += [(np.broadcast_to(is_empty, count), error) for _, error in fill.faults]
        for which, error in numbers.faults:
            batch.fault(which, error)
        return numbers

    def _read_draws(self, batch: Batch) -> Numbers:
        cells = pa.concat_arrays([batch.text[position] for position in self._layout.draws.values()])
        numbers, shape = (
            self._as_shown("draws", cells, self._layout.draws.values(), batch),
            (-1, len(batch.rows)),
        )
        faults = [(np.logical_or.reduce(which.reshape(shape)), error) for which, error in numbers.faults]
        for which, error in faults:
            batch.fault(which, error)
        return Numbers(numbers.values.reshape(shape), numbers.is_percent.reshape(shape), faults)

    def _check_blanks(
        self, numbers: Mapping[str, Numbers], values: Mapping[str, np.ndarray], batch: Batch
    ) -> None:
        for name in (column.name for column in self._columns if column.required and column.name in numbers):
            is_blank = np.isnan(values[name])
            for source in {name, "draws"} & numbers.keys():
                for which, _ in numbers[source].faults:
                    is_blank &= ~which
            if name == "val" and (self._layout.is_foreign or self._layout.years):
                batch.put_aside(is_blank, _NO_VALUE)
            else:
                batch.fault(is_blank, blank_error(name))

    def _set_aside_other_years(self, labels: Mapping[str, Coded], batch: Batch) -> None:
        for column in self._columns:
            if column.kind == "year" and self._years:
                years, codes = labels[column.name]
                is_other = np.array([bool(year) and year not in self._years for year in years])[codes]
                if self._file.table == "exposure":
                    risks, codes = labels["risk"]
                    is_other &= np.array([risk not in _HISTORIES for risk in risks])[codes]
                batch.put_aside(is_other, "other year")

    def _as_table(
        self,
        batch: Batch,
        source_id: int,
        labels: Mapping[str, Coded],
        values: Mapping[str, np.ndarray],
        draws: pa.Array | None,
    ) -> pa.Table:
        schema = raw_schema(self._file.table)
        arrays = [pa.array(source_id * ROWS_PER_SOURCE + batch.rows)]
        for column in TABLES[self._file.table]:
            if column.kind == "covariates":
                arrays.append(_covariates(values, len(batch.rows)))
            elif column.name in values:
                arrays.append(pa.array(values[column.name], from_pandas=True))
            elif column.kind == "age":
                bands, codes = labels[column.name]
                ends = [[band and band[end] for band in bands] for end in (0, 1)]
                arrays += [pa.array(end, pa.float64()).take(codes) for end in ends]
            else:
                distinct, codes = labels[column.name]
                arrays.append(pa.array(distinct, schema.field(column.name).type).take(codes))
        if self._file.table in DRAW_TABLES:
            arrays.append(pa.nulls(len(batch.rows), DRAWS_TYPE) if draws is None else draws)
        return pa.Table.from_arrays([*arrays, batch.reasons()], schema=schema)

    def _sound_rows(self, table: pa.Table, batch: Batch) -> pa.Table:
        is_kept = np.ones(len(batch.rows), dtype=bool)
        for indices, error in batch.faults():
            self._findings.fault(batch.rows[indices], error)
            is_kept[indices] = False
        if not batch.needed.all():
            # Outside the downloads' tables a blank place means all, and any row shows a risk to be studied.
            reasons = [_NO_VALUE] if self._file.table in DOWNLOAD_TABLES else [_NO_VALUE, GROUP, OUTSIDE]
            is_void = pc.is_in(table["set_aside"], pa.array(reasons)).to_numpy(False)
            void = table.select(["record_id", "set_aside"]).filter(is_void)
            self.set_aside.append(void.rename_columns(SET_ASIDE_ROWS.names))
            is_kept &= ~is_void
        return table if is_kept.all() else table.filter(is_kept)

    def _tell_of_the_rest(self) -> None:
        layout, findings = self._layout, self._findings
        if layout.unused:
            listed = ", ".join(layout.unused[:100]) + ", ..." * (len(layout.unused) > 100)
            mend = "If one holds a column of the table, match it under `columns` in study.yml."
            findings.warn(f"these columns are not read: {listed}.", mend)
        if layout.draws and (
            min(layout.draws) > 1 or max(layout.draws) - min(layout.draws) >= len(layout.draws)
        ):
            rule = f"the draws' numbers have gaps. The {len(layout.draws):,} columns are read in their order."
            findings.warn(rule, "Check that the study's other files have the same ones.")
        for number, cells in sorted([*self._table.titles, *self._notes.items()]):
            if not (text := " ".join(" ".join(cells).split())).lower().startswith("sep="):
                rule = "these rows are taken for titles and notes, and are not read."
                mend = "If one gives a unit or a scale, such as thousands, apply it to the values."
                findings.warn(rule, mend, f"row {number}: {text[:100]}")
        for position, found in self._series.items():
            if len(found - {""}) > 1:
                rule = f"the column {self._table.header[position]!r} holds several things, not one."
                mend = "Keep the rows of one, or match the column under `columns` in study.yml."
                findings.refuse(rule, mend, *sorted(found))

    def _could_hold(self, position: int, text: str) -> bool:
        return self._file.table == MICRODATA_TABLE or any(
            text.lower() in self._file.recode.get(column.name, {})
            or (column.kind not in _NUMBER_KINDS and self._labels.is_label(column, text))
            for column in self._columns
            if self._layout.labels.get(column.name) == position
        )

    def _distinct(self, *names: str) -> set[str]:
        return {
            cell
            for _, text in filled_batches(self._table, self._layout.positions)
            for cell in _joined([self._filled_cells(name, text) for name in names]).unique().to_pylist()
        }

    def _all_numbers(self) -> Iterator[tuple[str, pa.Array]]:
        names = {column.name for column in self._columns if column.kind in _NUMBER_KINDS}
        for _, text in filled_batches(self._table, self._layout.positions):
            for positions in (self._layout.labels, *self._layout.years.values()):
                yield from ((name, self._cells(name, positions, text)) for name in positions if name in names)
            if self._layout.draws:
                yield "draws", pa.concat_arrays([text[position] for position in self._layout.draws.values()])


def _joined(parts: list[pa.Array]) -> pa.Array:
    return pc.binary_join_element_wise(*parts, SEPARATOR) if len(parts) > 1 else parts[0]


def _covariates(values: Mapping[str, np.ndarray], count: int) -> pa.Array:
    names = [name for name in values if name.startswith(COVARIATE_PREFIX)]
    numbers = np.array([values[name] for name in names], dtype=float).T.ravel()
    offsets = pa.array(np.arange(count + 1) * len(names), pa.int32())
    return pa.MapArray.from_arrays(
        offsets, pa.array(names * count, pa.string()), pa.array(numbers, from_pandas=True)
    )


def _recoded(cells: pa.Array, new_of: Mapping[str, str]) -> pa.Array:
    if not new_of:
        return cells
    plain_cells = pc.replace_substring_regex(pc.utf8_lower(cells), r"^(-?\d+)\.0+$", r"\1")
    found = pc.index_in(plain_cells, pa.array(list(new_of)))
    return pc.coalesce(pa.array(list(new_of.values())).take(found), cells)
