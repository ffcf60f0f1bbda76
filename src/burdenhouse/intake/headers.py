"""Finding a table's columns among a file's headers."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from burdenhouse.intake.draw_columns import DRAW_HEADER, find_draws
from burdenhouse.intake.labels import UnreadableError
from burdenhouse.intake.opened_table import Table
from burdenhouse.intake.publishers import GBD_COMPARE, PUBLISHERS, recognise
from burdenhouse.intake.tables import (
    COVARIATE_PREFIX,
    DRAW_TABLES,
    MICRODATA_TABLE,
    TABLES,
    Column,
    helping_columns,
)
from burdenhouse.intake.year_columns import bound_in, find_years
from burdenhouse.problems import InputError, Problem, suggest
from burdenhouse.study import InputFile

# Other headers for a column, in order of preference: mostly those of GBD's downloads.
_LABEL_HEADERS = {
    "location": ("location_name", "iso3"),
    "year": ("year_id",),
    "sex": ("sex_name", "sex_id"),
    "age": ("age_name", "age_group_name", "age_group"),
    "cause": ("cause_name",),
    "risk": ("rei", "rei_name", "risk_name", "indicator"),
    "measure": ("measure_name", "measure_id"),
    "metric": ("metric_name", "metric_id"),
    "covariate": ("covariate_name_short", "covariate_name"),
    "val": ("value", "mean_value"),
    "rr": ("val",),
    "rr_lower": ("lower",),
    "rr_upper": ("upper",),
}
_CODE_HEADERS = "iso3 iso iso3c iso_code iso3_code iso_a3 country_code"
_BOUND_HEADERS = "{0}_bound {0}_limit {0}95 {0}_95 {0}_ci {0}_ui {0}_value ci_{0} {0}_95_ci {0}_95_ui"
# Less certain ones, which give way to a constant.
_LIKELY_HEADERS = {
    "location": f"country country_name country_or_area {_CODE_HEADERS} iso2",
    "location_code": _CODE_HEADERS,
    "sex": "gender sex_label",
    "age": "age_group agegroup age_band",
    "age_start": "age_from start_age age_min age_lower age_group_years_start",
    "age_end": "age_to end_age age_max age_upper age_group_years_end",
    "risk": "risk_factor",
    "unit": "units unit_of_measure",
    "val": "mean estimate",
    "lower": _BOUND_HEADERS.format("lower"),
    "upper": _BOUND_HEADERS.format("upper"),
}
# Columns that the usual files have, and that are rightly left unread.
_EXPECTED_EXTRAS = {
    "population": ("lower", "upper"),
    "covariates": (
        "lower",
        "upper",
        "lower_value",
        "upper_value",
        "covariate_id",
        "model_version_id",
        "sex_label",
    ),
    "relative_risk_studies": ("seq", "risk_type", "risk_unit"),
}
_ID_HEADERS = {
    "location": ("location_id",),
    "age": ("age_id", "age_group_id"),
    "cause": ("cause_id",),
    "risk": ("rei_id", "risk_id"),
}
_RISK_HEADERS = ("risk", *_LABEL_HEADERS["risk"], *_ID_HEADERS["risk"])


@dataclass
class Layout:
    """Each column's position in the file, for labels and for GBD's ids."""

    labels: dict[str, int] = field(default_factory=dict)
    ids: dict[str, int] = field(default_factory=dict)
    #: Where the years are columns: the positions of each one's numbers.
    years: dict[int, dict[str, int]] = field(default_factory=dict)
    #: The position of each draw, in the order of their numbers.
    draws: dict[int, int] = field(default_factory=dict)
    #: Columns that are not read, and so must say the same in every row.
    series: list[int] = field(default_factory=list)
    #: Headers that the table has no use for.
    unused: tuple[str, ...] = ()
    #: The columns that have no header.
    unnamed: tuple[int, ...] = ()
    #: It is a download from another publisher than IHME.
    is_foreign: bool = False
    lists_countries: bool = False
    #: The measure holds the metric too, as in GBD Compare's `Deaths per 100,000`.
    has_metric_in_measure: bool = False

    @property
    def positions(self) -> set[int]:
        of_years = (position for columns in self.years.values() for position in columns.values())
        return {*self.labels.values(), *self.ids.values(), *self.draws.values(), *self.series, *of_years}


def header_test(file: InputFile) -> Callable[[str], bool]:
    """Whether a cell could be one of this file's headers."""
    names = [column.name for column in (*TABLES[file.table], *helping_columns(file.table))]
    known = {*names, "parent_id", *(header for publisher in PUBLISHERS for header in publisher.all_headers)}
    for name in names:
        known.update(_LABEL_HEADERS.get(name, ()), _ID_HEADERS.get(name, ()))
        known.update(_LIKELY_HEADERS.get(name, "").split())
    chosen = {_plain(theirs) for theirs in file.columns.values()}

    def is_header(cell: str) -> bool:
        # A year in `columns` would make a header of any row that holds it.
        if len(cell) > 200 or cell.strip()[:1].isdigit():
            return False
        return loose(cell) in known or _plain(cell) in chosen or loose(cell) in ("draw_1", "draw1")

    return is_header


def find_columns(file: InputFile, name: str, table: Table) -> Layout:
    return _Search(file, name, table).layout()


class _Search:
    def __init__(self, file: InputFile, name: str, table: Table) -> None:
        self._file, self._name, self._header = file, name, table.header
        self._place = f"{name}, row {table.header_row or 1}"
        self._plain, self._loose = list(map(_plain, table.header)), list(map(loose, table.header))
        self._by_plain, self._by_loose = _positions(self._plain), _positions(self._loose)
        self._publisher = recognise(self._loose, table.first_row)
        self._chosen = {_plain(theirs) for theirs in file.columns.values()}
        self._columns = {column.name: column for column in TABLES[file.table]}
        if self._columns.pop("covariates", None):
            covariates = [text for text in (*self._plain, *file.columns) if text.startswith(COVARIATE_PREFIX)]
            self._columns |= {text: Column(text, "number", required=False) for text in covariates}
        self._helpers = {column.name: column for column in helping_columns(file.table)}
        self._found = Layout()
        #: The positions that are read, or that say again what is.
        self._explained = {
            position for extra in _EXPECTED_EXTRAS.get(file.table, ()) for position in self._by_plain[extra]
        }
        self._problems = _entry_problems(file, name, self._columns | self._helpers)

    def layout(self) -> Layout:
        for column in (*self._columns.values(), *self._helpers.values()):
            self._find(column)
        self._settle_ages()
        self._apply_publisher()
        try:
            self._find_wide_values()
        except UnreadableError as error:
            raise InputError([Problem(self._place, error.rule, error.mend)]) from None
        self._find_published_value()
        found, file = self._found, self._file
        present = {*found.labels, *found.ids, *(["age"] if self._has_limits() else [])}
        present |= {name for columns in found.years.values() for name in ("year", *columns)}
        present |= {"val", "lower", "upper"} if found.draws and "val" not in file.columns else set()
        for ours, column in (self._columns | self._helpers).items():
            is_needed = ours in file.columns or (column.required and ours not in file.constants)
            if is_needed and ours not in present:
                self._problems.append(self._missing_column(ours))
        self._refuse_attributed_burden()
        if file.table != MICRODATA_TABLE:
            found.unused = tuple(self._header[position] for position in self._unexplained())
        found.unnamed = tuple(at for at in self._by_plain[""] if at not in found.positions)
        absent = [
            ours for ours, column in self._columns.items() if not column.required and ours not in present
        ]
        if problems := self._problems + _misspelt(self._place, found.unused, absent):
            raise InputError(problems)
        return found

    def _find(self, column: Column) -> None:
        ours, file = column.name, self._file
        id_headers = () if column.kind == "text" else _ID_HEADERS.get(ours, ())
        if ours in file.columns:
            theirs = _plain(file.columns[ours])
            self._take(
                ours,
                self._found.ids if theirs in id_headers else self._found.labels,
                [self._by_plain[theirs]],
            )
            return
        if ours in self._helpers and ours in self._chosen:
            return
        others = [text for text in _LABEL_HEADERS.get(ours, ()) if text not in self._chosen]
        published, likely = [], []
        if ours in file.constants and self._publisher:
            others = [text for text in others if text not in self._publisher.all_headers]
        # In a survey's hundreds of columns, a likely header is as likely to be something else.
        elif ours not in file.constants and file.table != MICRODATA_TABLE:
            published = self._publisher.headers.get(ours, "").split() if self._publisher else []
            likely = [
                *_LIKELY_HEADERS.get(ours, "").split(),
                *(["population"] * (ours == "val" and file.table == "population")),
            ]
        self._take(ours, self._found.ids, [self._by_plain[text] for text in id_headers])
        options = [
            self._by_plain[ours],
            *map(self._unchosen, published),
            *(self._by_plain[text] for text in others),
        ]
        self._take(ours, self._found.labels, options)
        if ours not in self._found.labels and ours not in self._found.ids:
            sole = [positions for positions in map(self._unchosen, likely) if len(positions) == 1]
            self._take(ours, self._found.labels, sole[:1])
        if ours == "location" and ours in self._found.ids and ours not in self._found.labels:
            # Names beside the ids, as in `location_name_SDI`, add the places that have no id.
            named = [[at] for at, text in enumerate(self._loose) if text.startswith("location_name_")]
            self._take(ours, self._found.labels, named[:1])

    def _unchosen(self, header: str) -> list[int]:
        return [position for position in self._by_loose[header] if self._plain[position] not in self._chosen]

    def _take(self, ours: str, found: dict[str, int], options: list[list[int]]) -> None:
        """`options` has the positions of each header that may hold the column, the best first."""
        self._explained.update(*options)
        if positions := next(filter(None, options), None):
            found[ours] = positions[0]
            if len(positions) > 1:
                rule = f"two columns are headed {self._plain[positions[0]]!r}."
                self._problems.append(Problem(self._name, rule, "Remove or rename one."))

    def _has_limits(self) -> bool:
        return "age_start" in self._found.labels or "age_start" in self._file.constants

    def _settle_ages(self) -> None:
        """Labels and limits are read together, unless study.yml names one of them."""
        if "age_start" not in self._helpers:
            return
        found = self._found
        is_chosen = "age_start" in self._file.columns or "age_start" in self._file.constants
        if self._has_limits() and (is_chosen or not ("age" in found.labels or "age" in found.ids)):
            found.labels.pop("age", None)
            found.ids.pop("age", None)
            return
        if self._has_limits() and "age" not in self._file.columns:
            return
        if not self._has_limits() and "age_end" in found.labels:
            self._explained.discard(found.labels["age_end"])
        found.labels.pop("age_start", None)
        found.labels.pop("age_end", None)

    def _apply_publisher(self) -> None:
        found, publisher = self._found, self._publisher
        place = self._loose[found.labels["location"]] if "location" in found.labels else ""
        found.lists_countries = place.startswith("country")
        if not publisher:
            return
        found.is_foreign = publisher.is_foreign and (not place or place in publisher.all_headers)
        found.lists_countries |= found.is_foreign
        self._explained.update(*(self._by_loose[header] for header in publisher.all_headers))
        series = [position for header in publisher.series.split() for position in self._by_loose[header]]
        is_told_apart = "risk" in found.labels or "cause" in found.labels or "covariate" in found.labels
        found.series = [] if is_told_apart else [at for at in series if at not in found.labels.values()]
        lacks_metric = "metric" in self._columns and "metric" not in {*found.labels, *self._file.constants}
        if publisher is GBD_COMPARE and lacks_metric and "measure" in found.labels:
            found.labels["metric"], found.has_metric_in_measure = found.labels["measure"], True

    def _find_wide_values(self) -> None:
        found, file = self._found, self._file
        if file.table in DRAW_TABLES:
            found.draws = find_draws(self._unexplained(), self._name)
        has_values = found.draws or "val" in found.labels or "val" in file.constants
        has_year = "year" in found.labels or "year" in file.constants
        if {"year", "val"} <= self._columns.keys() and not has_values and not has_year:
            found.years = find_years(self._unexplained(), file.columns.get("val"))
            for columns in found.years.values():
                for bound in columns.keys() - self._columns.keys():
                    self._explained.add(columns.pop(bound))

    def _find_published_value(self) -> None:
        """A download names its value after what is measured, and puts the bounds next to it."""
        found = self._found
        if not found.is_foreign or found.years or "val" not in self._columns:
            return
        if "val" not in found.labels and "val" not in self._file.columns:
            values = [at for at, header in self._unexplained().items() if not bound_in(header)]
            if len(values) == 1:
                found.labels["val"] = values[0]
        if (position := found.labels.get("val")) is None:
            return
        for at, header in enumerate(self._loose[position + 1 : position + 3], start=position + 1):
            if not (bound := bound_in(header)) or not re.search("95|bound", header):
                break
            if bound in self._columns and bound not in self._file.constants:
                found.labels.setdefault(bound, at)

    def _unexplained(self) -> dict[int, str]:
        explained = self._explained | self._found.positions
        return {at: self._loose[at] for at, text in enumerate(self._plain) if text and at not in explained}

    def _refuse_attributed_burden(self) -> None:
        signs = (*_RISK_HEADERS, *(["risk_factor"] if self._publisher is GBD_COMPARE else []))
        shown = [self._plain[at] for at in self._unexplained() if self._plain[at] in signs]
        if self._file.table == "burden" and shown:
            rule = f"the column {shown[0]!r} shows that this is burden already attributed to risks."
            mend = 'Download it again with the estimate "Cause of death or injury" in place of "Risk factor".'
            self._problems.append(Problem(self._name, rule, mend))

    def _missing_column(self, ours: str) -> Problem:
        headers = [text for text in self._header if not DRAW_HEADER.fullmatch(loose(text))]
        listed = ", ".join(text[:80] for text in headers[:100]) + ", ..." * (len(headers) > 100)
        rule = f"the column {self._file.columns.get(ours, ours)!r} is missing. The headers are: {listed}."
        mend = (
            f"Add it, or in the file's entry in study.yml write `columns: {{{ours}: ITS HEADER}}`"
            f" or `constants: {{{ours}: VALUE}}`."
        )
        return Problem(self._place, rule, mend)


def _positions(headers: list[str]) -> dict[str, list[int]]:
    positions = defaultdict(list)
    for position, header in enumerate(headers):
        positions[header].append(position)
    return positions


def _entry_problems(file: InputFile, name: str, columns: dict[str, Column]) -> list[Problem]:
    return [
        Problem(
            f"study.yml, the entry for {name}",
            f"`{file.table}` has no column {ours!r}.{suggest(ours, columns)}",
            "Our column comes first: `columns: {ours: theirs}`, `constants: {ours: value}`.",
        )
        for ours in (*file.columns, *file.constants, *file.recode)
        if ours not in columns
    ]


def _misspelt(place: str, unused: tuple[str, ...], absent: list[str]) -> list[Problem]:
    """An optional column under a slightly wrong header would be lost without a sound."""
    from rapidfuzz.distance import OSA

    def resembles(header: str, ours: str) -> bool:
        return header.split("_")[0] == ours or (
            min(len(ours), len(header)) > 2 and OSA.distance(header, ours) == 1
        )

    return [
        Problem(
            place,
            f"the header {header!r} is not read, but looks like {ours!r}.",
            f"Rename it to {ours!r} if that is what it holds, and otherwise to something unlike it.",
        )
        for header in unused
        for ours in absent
        if resembles(_plain(header), ours)
    ]


def _plain(header: str) -> str:
    text = unicodedata.normalize("NFKC", header).replace("\ufeff", "").replace("\u200b", "")
    return re.sub(r"[\s\-]+", "_", text.strip().lower())


def loose(header: str) -> str:
    """A header with `_` for every run of spaces and punctuation."""
    return re.sub(r"[\W_]+", "_", _plain(header)).strip("_")
