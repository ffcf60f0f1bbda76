"""Opening the files of Stata, SPSS and SAS as streams of text columns. Rows are numbered by case."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.intake import limits
from burdenhouse.intake.opened_table import Table, TextBatch
from burdenhouse.problems import InputError, Problem

#: pyreadstat's reader for each ending.
READERS = {
    ".dta": "read_dta",
    ".sav": "read_sav",
    ".zsav": "read_sav",
    ".xpt": "read_xport",
    ".sas7bdat": "read_sas7bdat",
}


class StatisticalTable(Table):
    """A labelled value is read as its label, so that a code for `Refused` is never taken for a number."""

    def __init__(self, path: Path, name: str) -> None:
        self._path, self._name = path, name
        _, description = self._read(metadataonly=True)
        limits.check(name, "rows", description.number_rows or 0, limits.ROWS)
        super().__init__(description.column_names)
        self._labels: dict[str, dict[Any, str]] = description.variable_value_labels
        self._types: dict[str, str] = description.readstat_variable_types

    def batches(self, wanted: Collection[int]) -> Iterator[TextBatch]:
        """Case numbers, and a text array for each column. Only the `wanted` columns are read."""
        names = [self.header[position] for position in wanted] or self.header[:1]
        cases, _ = self._read(usecols=names, disable_datetime_conversion=True)
        blank = pa.repeat("", len(cases))
        text = {name: self._as_text(name, cases[name]) for name in names}
        yield np.arange(1, len(cases) + 1), [text.get(name, blank) for name in self.header]

    def is_text(self, position: int, rows: np.ndarray) -> np.ndarray:
        return np.full(len(rows), self._types[self.header[position]] == "string")

    def _as_text(self, name: str, values: Any) -> pa.Array:
        codes, distinct = values.factorize()
        labels = self._labels.get(name, {})
        # As a double, a single-precision 999.9 would be 999.9000244140625.
        shown = distinct.to_numpy(np.float32) if self._types[name] == "float" else distinct.tolist()
        pairs = zip(distinct.tolist(), shown, strict=True)
        text = [labels.get(value) or str(number).removesuffix(".0") for value, number in pairs]
        return pa.array([*text, ""], pa.string()).take(codes % (len(text) + 1))

    def _read(self, **options: Any) -> Any:
        import pyreadstat

        read = getattr(pyreadstat, READERS[self._path.suffix.lower()])
        try:
            try:
                return read(str(self._path), **options)
            except UnicodeDecodeError:
                # Old files keep their labels in the code page of Western Europe, whatever they declare.
                return read(str(self._path), encoding="windows-1252", **options)
        except (UnicodeError, pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
            mend = "Check that it is whole and that its ending is right, or save it as CSV."
            raise InputError([Problem(self._name, f"the file cannot be read ({error}).", mend)]) from None
