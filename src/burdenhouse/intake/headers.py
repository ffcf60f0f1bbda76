"""Finding a table's columns among a file's headers."""

import re
from dataclasses import dataclass

from burdenhouse.intake.tables import COVARIATE_PREFIX, MICRODATA_TABLE, TABLES, Column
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
# Columns that the usual files have, and that are rightly left unread.
_EXPECTED_EXTRAS = {
    "population": ("lower", "upper"),
    "covariates": ("lower", "upper", "lower_value", "upper_value", "covariate_id", "model_version_id"),
    "relative_risk_studies": ("seq", "risk_type", "risk_unit"),
}
_ID_HEADERS = {
    "location": ("location_id",),
    "age": ("age_id", "age_group_id"),
    "cause": ("cause_id",),
    "risk": ("rei_id", "risk_id"),
}
_RISK_HEADERS = ("risk", *_LABEL_HEADERS["risk"], *_ID_HEADERS["risk"])


@dataclass(frozen=True)
class Layout:
    """Each column's position in the file, for labels and for GBD's ids."""

    labels: dict[str, int]
    ids: dict[str, int]
    #: Headers that the table has no use for.
    unused: tuple[str, ...]

    @property
    def positions(self) -> set[int]:
        return {*self.labels.values(), *self.ids.values()}


def find_columns(file: InputFile, name: str, header: list[str]) -> Layout:
    headers = [_plain(text) for text in header]
    columns = {column.name: column for column in TABLES[file.table]}
    if columns.pop("covariates", None):
        covariates = [text for text in (*headers, *file.columns) if text.startswith(COVARIATE_PREFIX)]
        columns |= {text: Column(text, "number", required=False) for text in covariates}
    problems = _entry_problems(file, name, columns)
    labels: dict[str, int] = {}
    ids: dict[str, int] = {}
    known = set(_EXPECTED_EXTRAS.get(file.table, ()))
    for ours, column in columns.items():
        for positions, options in zip((labels, ids), _headers_for(column, file), strict=True):
            known.update(options)
            if found := next((option for option in options if option in headers), None):
                positions[ours] = headers.index(found)
                if headers.count(found) > 1:
                    problems.append(
                        Problem(name, f"two columns are headed {found!r}.", "Remove or rename one.")
                    )
        is_found = ours in labels or ours in ids
        if not is_found and (ours in file.columns or (column.required and ours not in file.constants)):
            problems.append(_missing_column(file, name, ours, header))
    if file.table == "burden" and (found := next((h for h in headers if h in _RISK_HEADERS), None)):
        rule = f"the column {found!r} shows that this is burden already attributed to risks."
        mend = 'Download it again with the estimate "Cause of death or injury" in place of "Risk factor".'
        problems.append(Problem(name, rule, mend))
    unused = tuple(text for text, plain in zip(header, headers, strict=True) if plain and plain not in known)
    unused = () if file.table == MICRODATA_TABLE else unused
    absent = [ours for ours in columns if not columns[ours].required and ours not in labels | ids]
    if problems := problems + _misspelt(name, unused, absent):
        raise InputError(problems)
    return Layout(labels, ids, unused)


def _headers_for(column: Column, file: InputFile) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The headers that may hold a column's labels, and those that may hold its GBD ids."""
    id_headers = () if column.kind == "text" else _ID_HEADERS.get(column.name, ())
    if column.name not in file.columns:
        return (column.name, *_LABEL_HEADERS.get(column.name, ())), id_headers
    theirs = _plain(file.columns[column.name])
    return ((), (theirs,)) if theirs in id_headers else ((theirs,), ())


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


def _missing_column(file: InputFile, name: str, ours: str, header: list[str]) -> Problem:
    rule = f"the column {file.columns.get(ours, ours)!r} is missing. The headers are: {', '.join(header)}."
    mend = (
        f"Add it, or in the file's entry in study.yml write `columns: {{{ours}: ITS HEADER}}`"
        f" or `constants: {{{ours}: VALUE}}`."
    )
    return Problem(f"{name}, row 1", rule, mend)


def _misspelt(name: str, unused: tuple[str, ...], absent: list[str]) -> list[Problem]:
    """An optional column under a slightly wrong header would be lost without a sound."""
    from rapidfuzz.distance import OSA

    def resembles(header: str, ours: str) -> bool:
        return header.split("_")[0] == ours or (
            min(len(ours), len(header)) > 2 and OSA.distance(header, ours) == 1
        )

    return [
        Problem(
            f"{name}, row 1",
            f"the header {header!r} is not read, but looks like {ours!r}.",
            f"Rename it to {ours!r} if that is what it holds, and otherwise to something unlike it.",
        )
        for header in unused
        for ours in absent
        if resembles(_plain(header), ours)
    ]


def _plain(header: str) -> str:
    return re.sub(r"[\s\-]+", "_", header.strip().lower())
