"""Reading ages that are not one plain label: start and end columns, and bands that became dates."""

import math
import re
from collections.abc import Collection

from burdenhouse.intake.batches import Findings
from burdenhouse.intake.labels import Band, NotNeededError, UnreadableError, is_missing, read_age
from burdenhouse.methods.bands import OLDEST

_OPEN_ENDS = ("", "+", "plus", "inf", "infinity")
# An open band is often given an end, such as 84 for 80+ or 99 for 15+.
_EARLIEST_OPEN_END = 80
_WRITE_LABELS = "Give one column `age` with bands such as 25-29, in which both ends count."
# In English, and in the languages of Western Europe where they differ.
_MONTHS = {"jan": 1, "ene": 1, "gen": 1, "feb": 2, "fév": 2, "fev": 2, "apr": 4, "abr": 4, "avr": 4}
_MONTHS |= {
    "may": 5,
    "mai": 5,
    "mag": 5,
    "mei": 5,
    "sep": 9,
    "set": 9,
    "oct": 10,
    "okt": 10,
    "ott": 10,
    "out": 10,
}
# Only the usual bands are recovered, since a date holds a third number that was never typed.
_USUAL_BANDS = {(1, 4), (2, 4), (5, 9), (5, 14), (10, 14), (10, 19)}


def band_from_date(label: str) -> str | None:
    """The band that a spreadsheet turned into this date: `9-May` and `2024-09-05` were both 5-9."""
    words = re.findall(r"\d+|[^\W\d]+", re.sub(r"[ t]0?0:00(:00)?$", "", label.lower()))
    numbers = [
        int(word) if word.isdecimal() else _MONTHS.get(word[:3], 0) for word in words if len(word) < 10
    ]
    pairs = []
    if len(numbers) == len(words) == 2 and words[0].isdecimal() != words[1].isdecimal():
        pairs = [[number % 2000 for number in numbers]]
    elif len(numbers) == len(words) == 3:
        year = numbers.pop(0 if len(words[0]) == 4 and words[0].isdecimal() else 2)
        # A number too large for a day is taken for the year, on the first of the month.
        pairs = [numbers, *([[max(numbers), year % 100]] if 1 in numbers else [])]
    bands = {(min(pair), max(pair)) for pair in pairs} & _USUAL_BANDS
    return "{}-{}".format(*bands.pop()) if len(bands) == 1 else None


def read_age_or_date(label: str, findings: Findings) -> Band:
    try:
        return read_age(label)
    except UnreadableError:
        if not (band := band_from_date(label)):
            raise
    rule = "a spreadsheet has turned some ages into dates. They are read as the bands that give those dates."
    findings.warn(rule, "Write them as `5 to 9`, which it leaves alone.", f"{label} is read as {band}")
    return read_age(band)


class AgeLimits:
    """Reads a start and an end by the convention that all the file's pairs show."""

    def __init__(self, pairs: Collection[tuple[str, str]], findings: Findings, *, has_ends: bool) -> None:
        self._findings, self._has_ends = findings, has_ends
        starts = {_start(start) for start, _ in pairs}
        self._starts = sorted(start for start in starts if start is not None)
        numbers = {(_years(start), _years(end)) for start, end in pairs}
        closed = {
            (start, end)
            for start, end in numbers
            if start is not None and end is not None and end.is_integer() and end < OLDEST - 5
        }
        # Where one band's end is the next one's start, it cannot count.
        counts: set[bool | None] = {
            start == end or end not in starts
            for start, end in closed
            if start == end or end in starts or end + 1 in starts
        }
        # Bands that do not meet are taken to be of whole fives of years.
        counts = counts or {{4: True, 0: False}.get(int(end - start) % 5) for start, end in closed}
        self._end_counts = counts.pop() if len(counts) == 1 else None

    def read(self, first: str, last: str) -> Band:
        start, end = _years(first or "0"), _years(last)
        is_open = last.lower() in _OPEN_ENDS or is_missing(last)
        if start is None and is_open:
            return read_age(first)
        if start is None or (end is None and not is_open):
            raise UnreadableError(f"unknown ages {first!r} to {last!r}.", "Write each as a number of years.")
        if not self._has_ends:
            end = self._next_start(start)
        elif end is None or end >= OLDEST - 5:
            end = OLDEST
        elif end % 1 > 0.98:
            end = math.ceil(end)
        elif end.is_integer():
            if self._end_counts is None:
                rule = "it is unclear whether a band's end counts, as in 25 to 29, or not, as in 25 to 30."
                raise UnreadableError(rule, _WRITE_LABELS)
            end += self._end_counts
        if start >= end:
            raise UnreadableError(f"the ages {first} to {last or end} hold nobody.", _WRITE_LABELS)
        return _limit(start), _limit(end)

    def read_beside(self, label: str, band: Band, first: str, last: str) -> Band:
        """The ages of a row that has a label too. A lone number may be a code or a start, and gives way."""
        start, end, is_number = _years(first), _years(last), _years(label) is not None
        same_start = start is None or int(start) == int(band[0])
        if end is None:
            same_end = not is_number
        else:
            same_end = end >= _EARLIEST_OPEN_END if band[1] == OLDEST else 0 <= math.ceil(band[1]) - end <= 1
        if same_start and same_end:
            return band
        if is_number or band == (0, OLDEST):
            return self.read(first, last)
        rule = f"the age {label!r} disagrees with its limits, {first or 'blank'} to {last or 'blank'}."
        mend = "Correct one of them, or choose with `columns: {age: ...}` or `columns: {age_start: ...}`."
        raise UnreadableError(rule, mend)

    def _next_start(self, start: float) -> float:
        if len(self._starts) < 2:
            raise UnreadableError("an age has a start but no end.", "Add a column `age_end`.")
        end = next((later for later in self._starts if later > start), OLDEST)
        rule = "ages have only a start, so each band runs to the file's next start, and the last is open."
        self._findings.warn(rule, "If that is wrong, add a column `age_end`.")
        return end


def _years(text: str) -> float | None:
    return float(text.replace(",", ".")) if re.fullmatch(r"\d{1,3}([.,]\d+)?", text) else None


def _start(text: str) -> float | None:
    """Of a number, or of a label such as 80+. `All ages` marks no band's start."""
    if (years := _years(text)) is not None:
        return years
    try:
        band = read_age(text)
    except (UnreadableError, NotNeededError):
        return None
    return None if band == (0, OLDEST) else band[0]


def _limit(years: float) -> float:
    """The neonatal limits are rounded in many ways, and must meet those of the labels."""
    exact = (round(days / 365, 6) for days in (7, 28))
    return next((limit for limit in exact if abs(years - limit) < 0.001), round(float(years), 6))
