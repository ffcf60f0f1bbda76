"""Reading a sheet's columns of labels. Each distinct label is read once, however many rows carry it."""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pyarrow as pa

from burdenhouse.intake import labels
from burdenhouse.intake.age_columns import AgeLimits, read_age_or_date
from burdenhouse.intake.batches import Batch, Findings
from burdenhouse.intake.code_pages import Guess, looks_western
from burdenhouse.intake.headers import Layout
from burdenhouse.intake.id_columns import IdReader
from burdenhouse.intake.labels import Band, NotNeededError, UnreadableError
from burdenhouse.intake.names import KINDS, Hierarchy
from burdenhouse.intake.place_columns import PlaceReader
from burdenhouse.intake.tables import DOWNLOAD_TABLES, TABLES, Column
from burdenhouse.intake.text_files import SAVE_AS_UTF8
from burdenhouse.methods.families import FAMILIES

#: Joins the cells that are read together: a label, its id and its code, or those of an age and its limits.
SEPARATOR = "\x1f"
# Fewer than elsewhere, since Nan is a province and `none` a category.
_MISSING_TEXT = ("N/A", "NULL", "NaN", "<NA>")

_READERS: dict[str, Callable[[str], Any]] = {
    "text": lambda label: " ".join(unicodedata.normalize("NFC", label).replace("\u200b", "").split()),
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


def blank_error(name: str) -> UnreadableError:
    return UnreadableError(f"`{name}` is blank.", "Fill it in, or remove the row.")


class LabelReader:
    def __init__(
        self,
        table: str,
        layout: Layout,
        hierarchies: Mapping[str, Hierarchy],
        findings: Findings,
        guess: Guess | None,
        distinct: Callable[..., set[str]],
    ) -> None:
        """`distinct` gives the whole file's values of the named columns, joined."""
        self._layout, self._hierarchies, self._findings = layout, hierarchies, findings
        self._guess, self._distinct = guess, distinct
        self._in_download = table in DOWNLOAD_TABLES
        self._ids = {kind: IdReader(hierarchy, findings) for kind, hierarchy in hierarchies.items()}
        self._places = PlaceReader(
            hierarchies["location"],
            self._ids["location"],
            findings,
            lambda: distinct("location"),
            in_download=self._in_download,
            is_foreign=layout.is_foreign,
            lists_countries=layout.lists_countries,
            is_required=any(column.name == "location" and column.required for column in TABLES[table]),
        )
        self._read: dict[tuple[str, str], Any] = {}

    def read(self, column: Column, cells: pa.Array, batch: Batch) -> tuple[list[Any], np.ndarray]:
        """The distinct values, None if at fault or not needed, and each row's index among them."""
        encoded = cells.dictionary_encode()
        codes = encoded.indices.to_numpy()
        values, errors, not_needed = [], {}, defaultdict(list)
        for code, cell in enumerate(encoded.dictionary.to_pylist()):
            if (column.name, cell) not in self._read:
                self._read[column.name, cell] = self._value_or_error(column, cell)
            value = self._read[column.name, cell]
            if isinstance(value, NotNeededError):
                not_needed[str(value)].append(code)
            elif isinstance(value, UnreadableError):
                errors[code] = value
            values.append(None if isinstance(value, Exception) else value)
        for reason, of_reason in not_needed.items():
            batch.put_aside(np.isin(codes, of_reason), reason)
        batch.faults_by_code(codes, errors)
        return values, codes

    def is_label(self, column: Column, text: str) -> bool:
        """Whether the column could hold this, asked without leaving a warning."""
        try:
            if column.kind in KINDS:
                self._hierarchies[column.kind].read(text, in_download=True)
            else:
                _READERS.get(column.kind, labels.read_age)(text)
        except UnreadableError:
            return False
        except NotNeededError:
            pass
        return True

    def _value_or_error(self, column: Column, cell: str) -> Any:
        try:
            value = self._value(column, *cell.split(SEPARATOR, 2))
        except (NotNeededError, UnreadableError) as error:
            value = error.with_traceback(None)
        if (
            self._guess
            and not cell.isascii()
            and (column.kind == "text" or isinstance(value, UnreadableError))
        ):
            self._doubt_code_page(self._guess, cell.partition(SEPARATOR)[0])
        return value

    def _value(self, column: Column, label: str, second: str = "", code: str = "") -> Any:
        if column.kind == "text":
            label = "" if label == "NA" or (label in _MISSING_TEXT and not column.required) else label
        elif column.kind != "location" and labels.is_missing(label):  # NA is Namibia's code.
            label = ""
        second = "" if labels.is_missing(second) else second
        if column.kind == "age" and all(labels.is_missing(end) or not end for end in code.split(SEPARATOR)):
            code = ""
        # The WHO leaves the country blank in the rows of its regions.
        may_be_region = (
            column.kind == "location" and self._layout.is_foreign and "location" in self._layout.labels
        )
        if not (label or second or code or may_be_region):
            if column.required:
                raise blank_error(column.name)
            return None
        if column.kind == "age_limits":
            return self._age_limits.read(label, second)
        if column.kind == "age":
            return self._age(label, second, *code.split(SEPARATOR)) if code else self._band(label, second)
        if column.kind == "location":
            return self._places.read(label, second, code)
        if column.kind in KINDS:
            return self._ids[column.kind].read(label, second, in_download=self._in_download)
        if self._layout.has_metric_in_measure and column.name in ("measure", "metric"):
            label = labels.split_measure(label)[column.name == "metric"]
        return _READERS[column.kind](label)

    def _band(self, label: str, gbd_id: str) -> Band:
        return read_age_or_date(label, self._findings) if label else labels.read_age_id(gbd_id)

    def _age(self, label: str, gbd_id: str, first: str, last: str) -> Band:
        try:
            band = self._band(label, gbd_id)
        except UnreadableError:
            return self._age_limits.read(first, last)
        return self._age_limits.read_beside(label or f"id {gbd_id}", band, first, last)

    @cached_property
    def _age_limits(self) -> AgeLimits:
        pairs = [cell.partition(SEPARATOR)[::2] for cell in self._distinct("age_start", "age_end")]
        has_ends = "age_end" in self._layout.labels or any(end for _, end in pairs)
        return AgeLimits(pairs, self._findings, has_ends=has_ends)

    def _doubt_code_page(self, guess: Guess, text: str) -> None:
        if not (readings := guess.other_readings(text)):
            return
        others = ", ".join(f"{reading!r} in {page}" for reading, page in list(readings.items())[:3])
        detail = f"{text!r} in {guess.encoding}, or {others}"
        if looks_western(text):
            rule = (
                f"the file is not UTF-8, and is read as {guess.encoding}. Check that these are spelt right."
            )
            self._findings.warn(rule, SAVE_AS_UTF8, detail)
        else:
            self._findings.refuse(
                "the file is not UTF-8, and its code page is unclear.", SAVE_AS_UTF8, detail
            )
