"""Loading every input file of a study into the raw layer."""

import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
import pyarrow as pa

from burdenhouse.intake.copies import find_copies
from burdenhouse.intake.disease_settings import load_disease_settings
from burdenhouse.intake.evidence_settings import load_evidence_settings, load_tmrel_rules
from burdenhouse.intake.exposure_settings import load_exposure_settings
from burdenhouse.intake.files import Sheet, open_table, sheets_in
from burdenhouse.intake.ihme_curves import read_curve_file
from burdenhouse.intake.ihme_hierarchy import hierarchy_kind, read_hierarchy
from burdenhouse.intake.ihme_workbook import read_workbook
from burdenhouse.intake.mechanisms import load_mechanisms
from burdenhouse.intake.names import KINDS, Hierarchy
from burdenhouse.intake.own_names import add_aliases, add_members
from burdenhouse.intake.projection_settings import load_projection_settings
from burdenhouse.intake.published import PublishedTable
from burdenhouse.intake.published_loading import load_published
from burdenhouse.intake.raw_tables import (
    ROWS_PER_SOURCE,
    SET_ASIDE_ROWS,
    create_input_tables,
    create_table,
    raw_schema,
)
from burdenhouse.intake.scenario_settings import load_scenario_settings
from burdenhouse.intake.tables import NAME_TABLES, TABLES
from burdenhouse.intake.units import Measures
from burdenhouse.intake.values import Context, SheetReader
from burdenhouse.problems import InputError, Problem, name_rows
from burdenhouse.study import InputFile, Study

_SETTINGS_LOADERS = (
    load_evidence_settings,
    load_tmrel_rules,
    load_exposure_settings,
    load_disease_settings,
    load_scenario_settings,
    load_projection_settings,
)
# What downloads call the sheets and files that describe their data.
_ABOUT_DATA = re.compile(
    r"\b(metadata|read ?me|notes?|about|codebook|info|definitions?|legend|sources?)(\b|_)", re.I
)
_UNREADABLE = (
    OSError,
    EOFError,
    UnicodeError,
    NotImplementedError,
    zipfile.BadZipFile,
    zlib.error,
    pa.ArrowInvalid,
)
_SOURCES = pa.schema(
    [
        ("source_id", pa.int32()),
        *(
            (name, pa.string())
            for name in ("input_table", "path", "sha256", "source", "citation", "url", "licence")
        ),
        ("is_simulated", pa.bool_()),
        ("size_bytes", pa.int64()),
        ("row_count", pa.int64()),
    ]
)


@dataclass
class Intake:
    """What reading the files found."""

    sources: list[dict[str, object]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    #: IHME's tables by source id. They wait until it is known which of their rows the study needs.
    published: dict[int, PublishedTable] = field(default_factory=dict)
    #: The rows that reach no raw table, with their reasons.
    set_aside: list[pa.Table] = field(default_factory=list)

    def name_records(self, record_ids: Iterable[int]) -> str:
        """The files and rows that record ids stand for."""
        rows = defaultdict(list)
        for record_id in record_ids:
            rows[record_id // ROWS_PER_SOURCE].append(record_id % ROWS_PER_SOURCE)
        return "; ".join(
            name_rows(str(self.sources[number - 1]["path"]), rows[number]) for number in sorted(rows)
        )

    def add_source(self, source: Mapping[str, object]) -> int:
        self.sources.append({**source, "source_id": len(self.sources) + 1})
        return len(self.sources)

    def report(self, record_ids: list[int], rule: str, mend: str) -> None:
        self.problems.append(Problem(self.name_records(record_ids), rule, mend))


def load_inputs(study: Study, hashes: Mapping[Path, str], connection: duckdb.DuckDBPyConnection) -> Intake:
    """Fill the `raw` schema with every row that can be read, and say what is wrong with the rest."""
    intake = Intake(problems=list(study.problems))
    hierarchies = {kind: Hierarchy(kind) for kind in KINDS}
    context = Context(hierarchies, Measures(), study.settings.years)
    create_input_tables(connection)
    for table in TABLES:
        batches: Iterable[pa.Table] = (
            batch
            for file in study.files
            if file.table == table
            for batch in read_file(file, hashes[file.path], context, intake)
        )
        if table in NAME_TABLES:
            rows = [row for batch in batches for row in batch.to_pylist()]
            if table == "names":
                rows = add_aliases(hierarchies, rows, intake.report)
            else:
                rows = add_members(hierarchies[table.removesuffix("s")], rows, intake.report)
                context.measures.own_units |= {row["risk"]: row["unit"] for row in rows if row.get("unit")}
            batches = [pa.Table.from_pylist(rows, raw_schema(table))] if rows else []
        for batch in batches:
            connection.from_arrow(batch).insert_into(f"raw.{table}")

    create_table(connection, "sources", intake.sources, _SOURCES)
    intake.problems += find_copies(connection)
    problems, warnings = load_published(intake.published, hierarchies["cause"], connection)
    for rows_set_aside in intake.set_aside:
        connection.from_arrow(rows_set_aside).insert_into("raw.set_aside_rows")
    intake.problems += problems
    intake.warnings += warnings
    settings = study.settings
    load_mechanisms(connection, settings.years)
    for load in _SETTINGS_LOADERS:
        intake.problems += load(settings, hierarchies, connection)
    connection.execute(
        "create table raw.settings as select ?::integer as draws, ?::bigint as seed, ?::integer[] as years,"
        " ?::varchar as keep_draws, ?::boolean as is_simulated, ?::boolean as built_in_relative_risks",
        [
            settings.draws,
            settings.seed,
            settings.years,
            settings.keep_draws,
            study.is_simulated,
            settings.built_in_relative_risks,
        ],
    )
    return intake


def read_file(file: InputFile, sha256: str, context: Context, intake: Intake) -> Iterator[pa.Table]:
    """One file's sound rows. All else that is found goes into `intake`."""
    try:
        sheets = _visible_sheets(file, intake)
        described = {
            **file.source.model_dump(include={"url", "licence"}),
            "input_table": file.table,
            "sha256": sha256,
            "source": file.source_name,
            "is_simulated": file.source.simulated,
            "size_bytes": file.path.stat().st_size,
        }
        hierarchy = _hierarchy_sheet(file, sheets, context)
        unread = [sheet.name for sheet in sheets if hierarchy and sheet is not hierarchy]
        has_data = not all(_is_about_data(file, sheet) for sheet in sheets)
        for sheet in [hierarchy] if hierarchy else sheets:
            source = {**described, "path": sheet.name, "citation": file.source.citation or sheet.citation}
            if hierarchy:
                yield _read_hierarchy(file, sheet, source, context, intake)
            elif published := _published(file, sheet, context.hierarchies):
                source |= {"input_table": published.table, "row_count": len(published.rows)}
                intake.published[intake.add_source(source)] = published
            else:
                try:
                    reader = SheetReader(file, sheet, len(intake.sources) + 1, context)
                except InputError:
                    if not (has_data and _is_about_data(file, sheet)):
                        raise
                    unread.append(sheet.name)
                else:
                    yield from _read_sheet(reader, source, intake)
        if unread:
            rule = f"these parts of it are not its `{file.table}` table, and are not read."
            mend = "If the study needs one, save it as a file of its own."
            intake.warnings.append(Problem(file.name, rule, mend, tuple(unread)))
    except InputError as error:
        intake.problems += error.problems
    except _UNREADABLE as error:
        mend = "Check that it is whole, that its ending is right, and that its quotes are closed."
        intake.problems.append(Problem(file.name, f"the file cannot be read ({error}).", mend))


def _visible_sheets(file: InputFile, intake: Intake) -> list[Sheet]:
    sheets = sheets_in(file.path, file.name)
    hidden = tuple(sheet.name for sheet in sheets if sheet.worksheet and sheet.worksheet.is_hidden)
    problem = Problem(file.name, "hidden sheets are not read.", "If the study needs one, unhide it.", hidden)
    if len(hidden) == len(sheets):
        raise InputError([problem])
    if hidden:
        intake.warnings.append(problem)
    return [sheet for sheet in sheets if sheet.name not in hidden]


def _read_sheet(reader: SheetReader, source: dict[str, object], intake: Intake) -> Iterator[pa.Table]:
    source_ids = [intake.add_source({**source, "path": name}) for name in reader.source_names]
    yield from reader.tables()
    for source_id in source_ids:
        intake.sources[source_id - 1]["row_count"] = reader.row_count
    intake.problems += reader.problems()
    intake.warnings += reader.warnings()
    if reader.set_aside:
        intake.set_aside.append(pa.concat_tables(reader.set_aside))


def _is_about_data(file: InputFile, sheet: Sheet) -> bool:
    return bool(_ABOUT_DATA.search(sheet.name.removeprefix(file.name).rpartition("/")[2]))


def _hierarchy_sheet(file: InputFile, sheets: list[Sheet], context: Context) -> Sheet | None:
    """The first of IHME's hierarchies that is of the table's kind. Its workbook has them all."""
    kind = file.table.removesuffix("s")
    if kind not in KINDS or file.columns or file.constants or file.recode:
        return None
    clues = context.clues(file)
    return next((sheet for sheet in sheets if hierarchy_kind(open_table(sheet, clues)) == kind), None)


def _read_hierarchy(
    file: InputFile, sheet: Sheet, source: dict[str, object], context: Context, intake: Intake
) -> pa.Table:
    kind = file.table.removesuffix("s")
    members = read_hierarchy(sheet.name, open_table(sheet, context.clues(file)), context.hierarchies[kind])
    row_count = len(members.added) + len(members.set_aside)
    first_id = intake.add_source({**source, "row_count": row_count}) * ROWS_PER_SOURCE
    unneeded = [{"record_id": first_id + row, "reason": reason} for row, reason in members.set_aside.items()]
    intake.set_aside.append(pa.Table.from_pylist(unneeded, SET_ASIDE_ROWS))
    added = [
        {"record_id": first_id + row, kind: member, "parent": parent_id}
        for row, (member, parent_id) in members.added.items()
    ]
    return pa.Table.from_pylist(added, raw_schema(file.table))


def _published(file: InputFile, sheet: Sheet, hierarchies: Mapping[str, Hierarchy]) -> PublishedTable | None:
    """The sheet as one of IHME's tables, unless its entry in study.yml says how to read it."""
    if file.table != "relative_risks" or file.columns or file.constants or file.recode or file.decimal:
        return None
    workbook = read_workbook(sheet.worksheet, hierarchies) if sheet.worksheet else None
    return workbook or read_curve_file(sheet)
