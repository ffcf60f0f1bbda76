"""Loading every input file of a study into the raw layer."""

import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import duckdb
import pyarrow as pa

from burdenhouse.intake.disease_settings import load_disease_settings
from burdenhouse.intake.evidence_settings import load_evidence_settings
from burdenhouse.intake.exposure_models import load_exposure_models
from burdenhouse.intake.files import Sheet, sheets_in
from burdenhouse.intake.ihme_curves import read_curve_file
from burdenhouse.intake.ihme_workbook import read_workbook
from burdenhouse.intake.mechanisms import load_mechanisms
from burdenhouse.intake.names import KINDS, Hierarchy
from burdenhouse.intake.own_names import add_aliases, add_members
from burdenhouse.intake.projection_settings import load_projection_settings
from burdenhouse.intake.published import PublishedTable
from burdenhouse.intake.published_loading import load_published
from burdenhouse.intake.scenario_settings import load_scenario_settings
from burdenhouse.intake.tables import NAME_TABLES, TABLES
from burdenhouse.intake.values import ROWS_PER_SOURCE, SheetReader, raw_schema
from burdenhouse.problems import InputError, Problem, name_rows
from burdenhouse.study import InputFile, Study

_SETTINGS_LOADERS = (
    load_evidence_settings,
    load_exposure_models,
    load_disease_settings,
    load_scenario_settings,
    load_projection_settings,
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

    def name_records(self, record_ids: Iterable[int]) -> str:
        """The files and rows that record ids stand for."""
        rows = defaultdict(list)
        for record_id in record_ids:
            rows[record_id // ROWS_PER_SOURCE].append(record_id % ROWS_PER_SOURCE)
        return "; ".join(
            name_rows(str(self.sources[number - 1]["path"]), rows[number]) for number in sorted(rows)
        )

    def report(self, record_ids: list[int], rule: str, mend: str) -> None:
        self.problems.append(Problem(self.name_records(record_ids), rule, mend))


def load_inputs(study: Study, hashes: Mapping[Path, str], connection: duckdb.DuckDBPyConnection) -> Intake:
    """Fill the `raw` schema with every row that can be read, and say what is wrong with the rest."""
    intake = Intake(problems=list(study.problems))
    hierarchies = {kind: Hierarchy(kind) for kind in KINDS}
    connection.execute("create schema raw")
    for table in TABLES:
        schema = raw_schema(table)
        connection.from_arrow(schema.empty_table()).create(f"raw.{table}")
        batches: Iterable[pa.Table] = (
            batch
            for file in study.files
            if file.table == table
            for batch in _read(file, hashes[file.path], study, hierarchies, intake)
        )
        if table in NAME_TABLES:
            rows = [row for batch in batches for row in batch.to_pylist()]
            if table == "names":
                rows = add_aliases(hierarchies, rows, intake.report)
            else:
                rows = add_members(hierarchies[table.removesuffix("s")], rows, intake.report)
            batches = [pa.Table.from_pylist(rows, schema)]
        for batch in batches:
            connection.from_arrow(batch).insert_into(f"raw.{table}")

    connection.from_arrow(pa.Table.from_pylist(intake.sources, _SOURCES)).create("raw.sources")
    problems, warnings = load_published(intake.published, hierarchies["cause"], connection)
    intake.problems += problems
    intake.warnings += warnings
    load_mechanisms(connection, study.settings.years)
    settings = study.settings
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


def _read(
    file: InputFile, sha256: str, study: Study, hierarchies: dict[str, Hierarchy], intake: Intake
) -> Iterator[pa.Table]:
    try:
        for sheet in sheets_in(file.path, file.name):
            source: dict[str, object] = {
                **file.source.model_dump(include={"url", "licence"}),
                "source_id": len(intake.sources) + 1,
                "input_table": file.table,
                "path": sheet.name,
                "sha256": sha256,
                "source": file.source_name,
                "citation": file.source.citation or sheet.citation,
                "is_simulated": file.source.simulated,
                "size_bytes": file.path.stat().st_size,
            }
            intake.sources.append(source)
            if published := _published(file, sheet, hierarchies):
                intake.published[len(intake.sources)] = published
                source |= {"input_table": published.table, "row_count": len(published.rows)}
                continue
            reader = SheetReader(file, sheet, len(intake.sources), hierarchies, study.settings.years)
            yield from reader.tables()
            source["row_count"] = reader.row_count
            intake.problems += reader.problems()
            intake.warnings += reader.warnings
    except InputError as error:
        intake.problems += error.problems
    except (OSError, EOFError, UnicodeError, zipfile.BadZipFile, zlib.error, pa.ArrowInvalid) as error:
        mend = "Check that it is a whole CSV or zip file, and that its quotes are closed."
        intake.problems.append(Problem(file.name, f"the file cannot be read ({error}).", mend))


def _published(file: InputFile, sheet: Sheet, hierarchies: dict[str, Hierarchy]) -> PublishedTable | None:
    """The sheet as one of IHME's tables, unless its entry in study.yml says how to read it."""
    if file.table != "relative_risks" or file.columns or file.constants or file.recode:
        return None
    workbook = read_workbook(sheet.worksheet, hierarchies) if sheet.worksheet else None
    return workbook or read_curve_file(sheet)
