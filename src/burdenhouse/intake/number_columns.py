"""Reading numbers, whichever marks they have for decimals and thousands.

Most values can be read only one way. One such as 1,234 is settled by the others in its column, and then
by those in the file, which takes a second pass. A file of plain numbers needs none.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.intake.batches import Findings
from burdenhouse.intake.labels import UnreadableError

_EXPONENT = r"([eE](\+?0?\d{1,2}|-\d{1,3}))?"
_PLAIN = rf"^[+-]?(\d{{1,30}}\.?\d*|\.\d+){_EXPONENT}$"
_TWO_WAYS = r"^[+-]?[1-9]\d{0,2}[.,]\d{3}$"
_OTHER_MARK = {".": ",", ",": "."}
_USUAL_BLANKS = pa.array(["", "NA", "NaN", "nan"])
_BLANKS = (
    *("", "na", "n/a", "n.a.", "n.a", "#n/a", "<na>", "nan", "null", "none", "\\n", "missing"),
    *("no data", "not available", ".", "..", "...", "-", "--", ":"),
)
_OPEN_ENDS = ("+", "inf", "infinity", "∞")
_LOOKALIKES = str.maketrans(
    dict.fromkeys("\xa0\u2009\u202f", " ")
    | dict.fromkeys("\u2212\u2013\u2014", "-")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"\u2019": "'", "·": ".", "…": "..."}
    | {chr(ord(sign) + 0xFEE0): sign for sign in "0123456789+-.,%"}  # Full-width forms.
)
_SAY_WHICH = 'In the file\'s entry in study.yml write `decimal: "."` or `decimal: ","`.'


def _style(mark: str) -> str:
    """The numbers whose decimal mark this is. Groups are of three digits, or of two as in India."""
    point, group = re.escape(mark), re.escape(_OTHER_MARK[mark])
    groups = "|".join(rf"[1-9]\d{{0,2}}({between}\d{{3}}){{1,9}}" for between in (group, " ", "'"))
    grouped = rf"({groups}|[1-9]\d?({group}\d\d){{1,9}}{group}\d{{3}})({point}\d+)?"
    fraction = r"\.\d*" if mark == "." else r",\d+"
    return rf"^[+-]?({grouped}|(\d{{1,30}}({fraction})?|{point}\d+){_EXPONENT})$"


_STYLES = {mark: _style(mark) for mark in _OTHER_MARK}


@dataclass
class Numbers:
    #: NaN where blank or at fault. A percentage is as it was written: 12 for 12%.
    values: np.ndarray
    is_percent: np.ndarray
    faults: list[tuple[np.ndarray, UnreadableError]] = field(default_factory=list)


@dataclass
class _Evidence:
    #: For each column, the decimal marks that it certainly uses, each with a value that shows it.
    decimals: dict[str, dict[str, str]] = field(default_factory=lambda: defaultdict(dict))
    #: The marks that certainly stand between thousands somewhere in the file.
    groups: set[str] = field(default_factory=set)


@dataclass
class NumberReader:
    findings: Findings
    #: Every batch of every column of numbers in the file, with the column's name.
    all_cells: Callable[[], Iterable[tuple[str, pa.Array]]]
    #: None where the format stores numbers as numbers. Plain ones then say nothing of those stored as text.
    delimiter: str | None = None
    #: The decimal mark, if study.yml gives it.
    decimal: str | None = None
    mend: str = "Write one number, with no words or unit."
    _seen_with_points: set[str] = field(default_factory=set)

    def read(
        self, name: str, cells: pa.Array, is_text: np.ndarray | None = None, *, may_be_open: bool = False
    ) -> Numbers:
        """`is_text` marks the cells that are stored as text, in a format that has no delimiter."""
        if self.delimiter or is_text is None:
            is_text = np.full(len(cells), bool(self.delimiter))
        is_plain = _matches(cells, _PLAIN)
        is_simple = is_plain.all() or (is_plain | pc.is_in(cells, _USUAL_BLANKS).to_numpy(False)).all()
        if is_simple and self._points_are_decimal(name, cells, is_text):
            return Numbers(_cast(cells, is_plain), np.zeros(len(cells), dtype=bool))

        text, is_percent = _tidy(cells)
        blanks = pa.array(_BLANKS + _OPEN_ENDS * may_be_open)
        is_blank = pc.is_in(pc.utf8_lower(text), blanks).to_numpy(False)
        fits = {mark: _matches(text, style) for mark, style in _STYLES.items()}
        faults = [
            (
                ~fits["."] & ~fits[","] & ~is_blank,
                f"`{name}` is not a plain number, as in {{}}.",
                self.mend,
            )
        ]
        has_decimal_comma = fits[","] & ~fits["."]
        if self.decimal and self.delimiter:
            rule = f"`{name}` does not have the decimal mark {self.decimal!r} of study.yml, as in {{}}."
            misfits = fits[_OTHER_MARK[self.decimal]] & ~fits[self.decimal]
            faults.append((misfits, rule, "Correct it, or correct `decimal`."))
            has_decimal_comma = fits[","] & (self.decimal == ",")
        else:
            if has_decimal_comma.any() and (example := self._evidence.decimals[name].get(".")):
                rule = f"`{name}` has a decimal comma, as in {{}}, but elsewhere a point, as in {example!r}."
                faults.append((has_decimal_comma.copy(), rule, "Use one decimal mark throughout."))
            two_ways = _matches(text, _TWO_WAYS)
            for mark in _OTHER_MARK:
                if (which := two_ways & (is_text | (mark == ",")) & _matches(text, re.escape(mark))).any():
                    decimal = self._decimal_mark(name, mark, text[int(which.argmax())].as_py())
                    has_decimal_comma |= which & (decimal == ",")
                    rule = f"`{name}` is ambiguous, as in {{}}: {mark!r} may mark decimals or thousands."
                    faults.append((which & (decimal is None), rule, _SAY_WHICH))

        is_sound = (fits["."] | fits[","]) & ~np.logical_or.reduce([which for which, _, _ in faults])
        swapped = pc.replace_substring(pc.replace_substring(text, ".", ""), ",", ".")
        digits = pc.if_else(has_decimal_comma, swapped, text)
        for group in ", '":
            digits = pc.replace_substring(digits, group, "")
        errors = [
            (which, UnreadableError(rule.replace("{}", repr(cells[int(which.argmax())].as_py()[:60])), mend))
            for which, rule, mend in faults
            if which.any()
        ]
        return Numbers(_cast(digits, is_sound), is_percent & is_sound, errors)

    def _points_are_decimal(self, name: str, cells: pa.Array, is_text: np.ndarray) -> bool:
        """Whether these plain numbers are certain without a look at the rest of the file."""
        if not is_text.any() or self.decimal == "." or name in self._seen_with_points:
            return True
        dotted = cells.filter(pc.match_substring(cells, ".").to_numpy(False) & is_text)
        if len(dotted) and not self.decimal and not _matches(dotted, _TWO_WAYS).all():
            self._seen_with_points.add(name)
            return True
        return not len(dotted)

    def _decimal_mark(self, name: str, mark: str, example: str) -> str | None:
        """The decimal mark of a value that has one `mark` before its last three digits. None if unknown."""
        if self.decimal:
            return self.decimal
        own = set(self._evidence.decimals[name])
        shown = own or {found for column in self._evidence.decimals.values() for found in column}
        if shown == {mark}:
            return mark
        if shown == {_OTHER_MARK[mark]} and (mark in self._evidence.groups or not own):
            if mark not in self._evidence.groups:
                rule = f"{mark!r} is read as marking thousands, since other columns mark decimals otherwise."
                self.findings.warn(rule, _SAY_WHICH, f"`{name}` has {example}")
            return _OTHER_MARK[mark]
        if shown or mark == ",":
            return None
        if self.delimiter != ",":
            rule = "'.' is read as a decimal point, though it could mark thousands throughout."
            self.findings.warn(rule, _SAY_WHICH, f"`{name}` has {example}")
        return "."

    @cached_property
    def _evidence(self) -> _Evidence:
        evidence = _Evidence()
        for name, cells in self.all_cells():
            text, _ = _tidy(cells if self.delimiter else cells.filter(~_matches(cells, _PLAIN)))
            fits = {mark: _matches(text, style) for mark, style in _STYLES.items()}
            for mark, other in _OTHER_MARK.items():
                if len(telling := text.filter(fits[mark] & ~fits[other])):
                    evidence.decimals[name].setdefault(mark, telling[0].as_py())
                    if pc.any(pc.match_substring(telling, other)).as_py():
                        evidence.groups.add(other)
        return evidence


def _tidy(cells: pa.Array) -> tuple[pa.Array, np.ndarray]:
    """The cells in plain characters and without percent signs, and which had one."""
    if not pc.all(pc.string_is_ascii(cells), min_count=0).as_py():
        cells = pa.array([cell.translate(_LOOKALIKES).strip() for cell in cells.to_pylist()], pa.string())
    is_percent = pc.ends_with(cells, "%").to_numpy(False)
    if is_percent.any():
        cells = pc.replace_substring_regex(cells, r"(\d) ?%$", r"\1")
    return cells, is_percent


def _matches(cells: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(cells, pattern).to_numpy(False)


def _cast(cells: pa.Array, is_number: np.ndarray) -> np.ndarray:
    numbers = cells if is_number.all() else pc.if_else(is_number, cells, None)
    return numbers.cast(pa.float64()).to_numpy(zero_copy_only=False, writable=True)
