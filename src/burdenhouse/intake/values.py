"""Turning one sheet's text into typed rows, and noting each value that cannot be read."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.intake import labels
from burdenhouse.intake.files import Sheet, open_table
from burdenhouse.intake.headers import find_columns
from burdenhouse.intake.labels import NotNeededError, UnreadableError
from burdenhouse.intake.names import KINDS, Hierarchy
from burdenhouse.intake.tables import COVARIATE_PREFIX, DOWNLOAD_TABLES, MICRODATA_TABLE, TABLES, Column
from burdenhouse.methods.families import FAMILIES
from burdenhouse.problems import Problem, name_rows
from burdenhouse.project import read_seed
from burdenhouse.study import InputFile

#: record_id = source_id * ROWS_PER_SOURCE + row number, so that a person can read one.
ROWS_PER_SOURCE = 10**9
_NUMBER = r"^[+-]?(\d{1,30}\.?\d*|\.\d+)([eE]([+]?0?\d{1,2}|-\d{1,3}))?$"
_BLANKS = pa.array(["", "NA", "N/A", "NaN", "nan", "NULL", "null"])
_OPEN_ENDS = pa.array([*_BLANKS.to_pylist(), "+", "inf", "Inf", "INF", "Infinity"])
_ID_SEPARATOR = "\x1f"
_MOST_PROBLEMS = 40
_MOST_ROWS = 10_000
# The exposures that a mechanism follows back through the years.
_HISTORIES = {row["source"] or row["risk"] for row in read_seed("wiring") if row["is_history"] == "true"}

_TYPES = {
    "number": pa.float64(),
    "open_number": pa.float64(),
    "year": pa.int32(),
    "any_year": pa.int32(),
    "flag": pa.bool_(),
    "covariates": pa.map_(pa.string(), pa.float64()),
}
_READERS: dict[str, Callable[[str], Any]] = {
    "text": lambda label: " ".join(label.split()),
    "year": labels.read_year,
    # A year that is needed even if the study does not report it.
    "any_year": labels.read_year,
    "flag": labels.read_flag,
    "scale": labels.read_scale,
    "sex": labels.read_sex,
    "measure": labels.read_measure,
    "population_measure": labels.read_population_measure,
    "measure_scope": labels.read_measure_scope,
    "metric": labels.read_metric,
    "family": labels.choice("family", dict.fromkeys(FAMILIES, ())),
    "harmful": labels.choice("harmful side", dict.fromkeys(("high", "low", "both"), ())),
    "monotone": labels.choice("direction", dict.fromkeys(("increasing", "decreasing"), ())),
    "kind": labels.choice("kind", dict.fromkeys(KINDS, ())),
}


def raw_schema(table: str) -> pa.Schema:
    """A raw table's columns. `set_aside` says why a row is not needed, where that shows in the row alone."""
    fields = [("record_id", pa.int64())]
    for column in TABLES[table]:
        if column.kind == "age":
            fields += [("age_start", pa.float64()), ("age_end", pa.float64())]
        else:
            fields.append((column.name, _TYPES.get(column.kind, pa.string())))
    return pa.schema([*fields, ("set_aside", pa.string())])


@dataclass
class _Fault:
    rows: list[int] = field(default_factory=list)
    count: int = 0


@dataclass
class _Batch:
    """The state of a batch of rows as its columns are read."""

    rows: np.ndarray
    set_aside: np.ndarray
    faults: list[tuple[np.ndarray, str, str]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.other_year = np.zeros(len(self.rows), dtype=bool)
        self.is_history = np.zeros(len(self.rows), dtype=bool)

    def put_aside(self, which: np.ndarray, reason: str) -> None:
        self.set_aside[which & (self.set_aside == "")] = reason


class SheetReader:
    """Reads one sheet. Each distinct label is read once, however many rows carry it."""

    def __init__(
        self,
        file: InputFile,
        sheet: Sheet,
        source_id: int,
        hierarchies: Mapping[str, Hierarchy],
        years: list[int] | None,
    ) -> None:
        self._file, self._sheet, self._source_id = file, sheet, source_id
        self._hierarchies, self._years = hierarchies, years
        self._text = open_table(sheet)
        self._layout = find_columns(file, sheet.name, self._text.header)
        self._read: dict[tuple[str, str], Any] = {}
        self._faults: dict[tuple[str, str], _Fault] = defaultdict(_Fault)
        self._company: set[str] | None = None
        self.warnings: list[Problem] = []
        self.row_count = 0
        if self._layout.unused:
            rule = f"these columns are not read: {', '.join(self._layout.unused)}."
            mend = "If one holds a column of the table, match it under `columns` in study.yml."
            self.warnings.append(Problem(sheet.name, rule, mend))

    def tables(self) -> Iterator[pa.Table]:
        """The rows that could be read, in batches. `problems` then names the others."""
        for rows, text in self._text.batches(self._layout.positions):
            text = [pc.utf8_trim_whitespace(column) for column in text]
            filled = np.logical_or.reduce([pc.not_equal(column, "").to_numpy(False) for column in text])
            if not filled.all():
                rows, text = rows[filled], [column.filter(filled) for column in text]
            self.row_count += len(rows)
            yield self._convert(_Batch(rows, np.full(len(rows), "", dtype=object)), text)

    def problems(self) -> list[Problem]:
        found = [
            Problem(name_rows(self._sheet.name, fault.rows, fault.count), rule, mend)
            for (rule, mend), fault in self._faults.items()
        ]
        if len(found) > _MOST_PROBLEMS:
            rule = f"{len(found) - _MOST_PROBLEMS:,} more values cannot be read."
            found[_MOST_PROBLEMS:] = [Problem(self._sheet.name, rule, "Mend those above, and check again.")]
        if self._text.ragged_rows:
            rule = f"the number of values differs from the {len(self._text.header)} in the header."
            mend = "Put quotes around values that hold a comma, and remove notes below the table."
            found.append(Problem(name_rows(self._sheet.name, self._text.ragged_rows), rule, mend))
        return found

    def _convert(self, batch: _Batch, text: list[pa.Array]) -> pa.Table:
        schema = raw_schema(self._file.table)
        arrays = [pa.array(self._source_id * ROWS_PER_SOURCE + batch.rows)]
        for column in TABLES[self._file.table]:
            if column.kind == "covariates":
                arrays.append(self._covariates(text, batch))
                continue
            cells = self._cells(column, text, len(batch.rows))
            if column.kind in ("number", "open_number"):
                arrays.append(self._numbers(column, cells, batch))
                continue
            values, codes = self._labels(column, cells, batch)
            if column.kind == "age":
                parts = [[band and band[end] for band in values] for end in (0, 1)]
                arrays += [pa.array(part, pa.float64()).take(codes) for part in parts]
            else:
                arrays.append(pa.array(values, schema.field(column.name).type).take(codes))

        # Last, so that it marks rows that are sound but for their year: surveys need other years' population.
        batch.put_aside(batch.other_year & ~batch.is_history, "other year")
        needed = batch.set_aside == ""
        readable = np.ones(len(batch.rows), dtype=bool)
        for which, rule, mend in batch.faults:
            if (which := which & needed).any():
                fault = self._faults[rule, mend]
                fault.rows += batch.rows[which][: _MOST_ROWS - len(fault.rows)].tolist()
                fault.count += int(which.sum())
                readable &= ~which
        arrays.append(pa.array(batch.set_aside, pa.string(), mask=needed))
        return pa.Table.from_arrays(arrays, schema=schema).filter(readable)

    def _cells(self, column: Column, text: list[pa.Array], count: int) -> pa.Array:
        """A column's text. A constant fills its blanks, and an id follows its label."""
        constant = self._file.constants.get(column.name, "")
        gbd_ids = self._layout.ids.get(column.name)
        if column.name in self._layout.labels:
            cells = text[self._layout.labels[column.name]]
            cells = _recoded(cells, self._file.recode.get(column.name, {}))
            cells = pc.if_else(pc.equal(cells, ""), constant, cells) if constant else cells
        else:
            cells = pa.repeat(constant if gbd_ids is None else "", count)
        return cells if gbd_ids is None else pc.binary_join_element_wise(cells, text[gbd_ids], _ID_SEPARATOR)

    def _numbers(self, column: Column, cells: pa.Array, batch: _Batch) -> pa.Array:
        is_number = pc.match_substring_regex(cells, _NUMBER)
        blank = pc.is_in(cells, _OPEN_ENDS if column.kind == "open_number" else _BLANKS).to_numpy(False)
        wrong = ~is_number.to_numpy(False) & ~blank
        if wrong.any():
            rule = f"`{column.name}` is not a plain number, as in {cells[int(wrong.argmax())].as_py()!r}."
            mend = "Write digits with a decimal point, and no unit, percent sign or thousands separator."
            if self._file.table == MICRODATA_TABLE:
                mend = "If it is a code for a missing value, blank it under `recode` in study.yml."
            batch.faults.append((wrong, rule, mend))
        if column.required and blank.any():
            batch.faults.append((blank, *_blank_fault(column)))
        return pc.if_else(is_number, cells, None).cast(pa.float64())

    def _covariates(self, text: list[pa.Array], batch: _Batch) -> pa.Array:
        values = {
            name: self._numbers(Column(name, "number", required=False), text[position], batch).to_pylist()
            for name, position in self._layout.labels.items()
            if name.startswith(COVARIATE_PREFIX)
        }
        rows = [[(name, column[row]) for name, column in values.items()] for row in range(len(batch.rows))]
        return pa.array(rows, _TYPES["covariates"])

    def _labels(self, column: Column, cells: pa.Array, batch: _Batch) -> tuple[list[Any], np.ndarray]:
        encoded = cells.dictionary_encode()
        codes = encoded.indices.to_numpy()
        values = []
        for code, cell in enumerate(encoded.dictionary.to_pylist()):
            if (column.name, cell) not in self._read:
                try:
                    self._read[column.name, cell] = self._read_label(column, cell)
                except (NotNeededError, UnreadableError) as error:
                    self._read[column.name, cell] = error
            value = self._read[column.name, cell]
            if isinstance(value, NotNeededError):
                batch.put_aside(codes == code, str(value))
            elif isinstance(value, UnreadableError):
                batch.faults.append((codes == code, value.rule, value.mend))
            elif column.kind == "risk" and self._file.table == "exposure" and value in _HISTORIES:
                batch.is_history |= codes == code
            elif column.kind == "year" and value and self._years and value not in self._years:
                batch.other_year |= codes == code
            values.append(None if isinstance(value, Exception) else value)
        return values, codes

    def _read_label(self, column: Column, cell: str) -> Any:
        label, _, gbd_id = cell.partition(_ID_SEPARATOR)
        if label == "NA" and column.kind != "location":  # R's blank, and Namibia's code
            label = ""
        if not label and not gbd_id:
            if column.required:
                raise UnreadableError(*_blank_fault(column))
            return None
        if column.kind == "age":
            return labels.read_age(label) if label else labels.read_age_id(gbd_id)
        if column.kind not in KINDS:
            return _READERS[column.kind](label)
        hierarchy = self._hierarchies[column.kind]
        if column.kind == "location" and not gbd_id and len(hierarchy.candidates(label)) > 1:
            member = hierarchy.by_company(label, self._places_in_file())
            if member:
                rule = (
                    f"{label!r} is read as the place in {hierarchy.parents[member]}, like the file's others."
                )
                self.warnings.append(Problem(self._sheet.name, rule, "To choose, use a `names` table."))
                return member
        return hierarchy.read(label, gbd_id, in_download=self._file.table in DOWNLOAD_TABLES)

    def _places_in_file(self) -> set[str]:
        if self._company is None and "location" in self._layout.labels:
            position = self._layout.labels["location"]
            names = {
                name
                for _, text in open_table(self._sheet).batches([position])
                for name in text[position].unique().to_pylist()
            }
            found = [self._hierarchies["location"].candidates(name) for name in names]
            self._company = {next(iter(members)) for members in found if len(members) == 1}
        return self._company or set()


def _recoded(cells: pa.Array, new_of: Mapping[str, str]) -> pa.Array:
    if not new_of:
        return cells
    plain_cells = pc.replace_substring_regex(pc.utf8_lower(cells), r"^(-?\d+)\.0+$", r"\1")
    found = pc.index_in(plain_cells, pa.array(list(new_of)))
    return pc.coalesce(pa.array(list(new_of.values())).take(found), cells)


def _blank_fault(column: Column) -> tuple[str, str]:
    return f"`{column.name}` is blank.", "Fill it in, or remove the row."
