"""Reading the downloads that a study starts from, with the reader that its builds will use."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import duckdb
import pyarrow as pa
import pyarrow.compute as pc

from burdenhouse.intake import limits
from burdenhouse.intake.files import open_table, read_citation, sheets_in
from burdenhouse.intake.headers import loose
from burdenhouse.intake.loader import Intake, read_file
from burdenhouse.intake.names import KINDS, Hierarchy
from burdenhouse.intake.units import Measures
from burdenhouse.intake.values import Context
from burdenhouse.methods.bands import Band
from burdenhouse.problems import InputError, Problem
from burdenhouse.settings.inputs import Source
from burdenhouse.study import InputFile, files_at

PlaceYear = tuple[str, int]

_CITATION = "citation.txt"
_KEYS = ["location", "year", "sex", "age_start", "age_end"]
_CELLS = """
    create table cells as
    select location, year, cause, measure, struct_pack(sex, age_start, age_end) as band,
        bool_or(metric = 'Number') as has_number,
        bool_or(metric = 'Rate' and val > 0) as has_rate,
        bool_or(metric = 'Number' and val > 0) and has_rate as implies_people
    from burden group by location, year, cause, measure, band
"""
_PATTERNS = """
    select distinct cause, list_sort(list(band))
    from cells group by location, year, cause, measure order by all
"""
_RATES_ALONE = """
    select distinct location, year from cells
    anti join (from cells where implies_people) using (location, year, band)
    where has_rate and not has_number
"""


@dataclass(frozen=True)
class Download:
    path: Path
    #: burden or population.
    table: str
    citation: str | None
    is_simulated: bool


@dataclass
class Downloads:
    """The files, and what their usable rows hold."""

    files: list[Download] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    place_years: list[PlaceYear] = field(default_factory=list)
    measures: list[str] = field(default_factory=list)
    #: Each cause's bands of sex and age: one set for each way in which a place, year and measure has them.
    patterns: list[tuple[str, list[Band]]] = field(default_factory=list)
    #: Where a download gives the population, and where Number beside Rate does.
    counted: set[PlaceYear] = field(default_factory=set)
    implied: set[PlaceYear] = field(default_factory=set)
    #: Where some burden is a rate, whose population no Number implies.
    rates_alone: set[PlaceYear] = field(default_factory=set)


def read_downloads(paths: Sequence[Path]) -> Downloads:
    context = Context({kind: Hierarchy(kind) for kind in KINDS}, Measures(), None)
    found, burden = Downloads(), []
    problems: list[Problem] = []
    for path in _files(paths):
        try:
            table, rows, intake = _read(path, context)
        except InputError as error:
            problems += map(_before_a_study, error.problems)
            continue
        if table == "burden":
            burden.append(rows.select([*_KEYS, "cause", "measure", "metric", "val"]))
        else:
            found.counted |= set(zip(rows["location"].to_pylist(), rows["year"].to_pylist(), strict=True))
        is_simulated = "is_simulated" in _headers(path, context)
        found.files.append(Download(path, table, _citation(path, intake), is_simulated))
        found.warnings += intake.warnings
    if not problems and not burden:
        mend = 'Add a download of the estimate "Cause of death or injury", with another --from.'
        problems.append(Problem(", ".join(map(str, paths)), "there is no burden here.", mend))
    if problems:
        raise InputError(problems)
    _survey(pa.concat_tables(burden), found)
    return found


def _before_a_study(problem: Problem) -> Problem:
    """The reader's mends are for a study that is already there."""
    if "study.yml" not in problem.mend and "` table" not in problem.mend:
        return problem
    return replace(problem, mend=f"{problem.mend} To mend it outside the file, run init without --from.")


def _files(paths: Sequence[Path]) -> Iterator[Path]:
    seen = set()
    for path in paths:
        if not path.exists():
            raise InputError([Problem(str(path), "there is no such file.", "Check the path after --from.")])
        for file, _ in files_at(path, str(path)):
            if file.name.lower() != _CITATION and file.resolve() not in seen:
                seen.add(file.resolve())
                limits.check(str(file), "bytes", file.stat().st_size, limits.FILE_BYTES)
                yield file


def _read(path: Path, context: Context) -> tuple[str, pa.Table, Intake]:
    rows, intake = _read_as("burden", path, context)
    if rows is not None and not intake.problems and (usable := _usable(rows)).num_rows:
        return "burden", usable, intake
    people, counted = _read_as("population", path, context)
    # Any table of values by place, age and sex would pass for population, so the file must say that it is.
    if people is not None and (people := _usable(people).filter(pc.field("measure").is_valid())).num_rows:
        if counted.problems:
            raise InputError(counted.problems)
        return "population", people, counted
    raise InputError(intake.problems or [_no_burden(path, rows)])


def _read_as(table: str, path: Path, context: Context) -> tuple[pa.Table | None, Intake]:
    intake = Intake()
    batches = list(read_file(_as_input(table, path), "", context, intake))
    return pa.concat_tables(batches) if batches else None, intake


def _as_input(table: str, path: Path) -> InputFile:
    return InputFile(table, path, str(path), None, Source(), {}, {})


def _usable(rows: pa.Table) -> pa.Table:
    metric = pc.field("metric")
    return rows.filter(pc.field("set_aside").is_null() & (metric.is_null() | (metric != "Percent")))


def _no_burden(path: Path, rows: pa.Table | None) -> Problem:
    reasons = [] if rows is None else pc.fill_null(rows["set_aside"], "Percent").unique().to_pylist()
    words = {
        "Percent": "the metric Percent, which holds no count",
        "not an age band": "Age-standardized rates, which no count can be had from",
        "other measure": "other measures, such as Prevalence",
    }
    mend = "Download Deaths, DALYs, YLLs or YLDs, as Number and Rate, by age, for countries or their regions."
    details = tuple(f"It has rows of: {words.get(reason, reason)}" for reason in reasons)
    return Problem(str(path), "none of its rows is burden that a study can use.", mend, details)


def _headers(path: Path, context: Context) -> set[str]:
    """Of the first table that has a `val`. An export of simulated results has a column that says so."""
    for sheet in sheets_in(path, str(path)):
        try:
            headers = set(map(loose, open_table(sheet, context.clues(_as_input("burden", path))).header))
        except InputError:
            continue
        if "val" in headers:
            return headers
    return set()


def _citation(path: Path, intake: Intake) -> str | None:
    """A zip's own, or that which was unpacked beside a CSV."""
    beside = path.with_name(_CITATION)
    if path.suffix.lower() != ".zip" and beside.is_file():
        return read_citation(beside.read_bytes()) or None
    return next((str(source["citation"]) for source in intake.sources if source["citation"]), None)


def _survey(burden: pa.Table, found: Downloads) -> None:
    with duckdb.connect(config={"temp_directory": ""}) as connection:
        connection.register("burden", burden)
        connection.execute(_CELLS)
        place_years = "select distinct location, year from cells"
        found.place_years = connection.sql(f"{place_years} order by all").fetchall()
        found.implied = set(connection.sql(f"{place_years} where implies_people").fetchall())
        found.rates_alone = set(connection.sql(_RATES_ALONE).fetchall())
        found.measures = sorted(burden["measure"].unique().to_pylist())
        patterns = connection.sql(_PATTERNS).fetchall()
        found.patterns = [(cause, [Band(*band.values()) for band in bands]) for cause, bands in patterns]
