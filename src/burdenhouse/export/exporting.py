"""One export: from the arguments to a new folder."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import pyarrow as pa

from burdenhouse.export import about, workbook
from burdenhouse.export.bibliography import Bibliography
from burdenhouse.export.build import Build
from burdenhouse.export.draws import draws_table, with_a_column_per_draw
from burdenhouse.export.files import write_file
from burdenhouse.export.filters import Filters, filtered, parse, written
from burdenhouse.export.gather import checklist
from burdenhouse.export.gbd import gbd_tables
from burdenhouse.export.tables import Table, relation_names, stored_table
from burdenhouse.outputs import new_folder
from burdenhouse.problems import InputError, Problem, suggest
from burdenhouse.settings import Settings
from burdenhouse.warehouse.progress import Listener
from burdenhouse.warehouse.reading import open_for
from burdenhouse.warehouse.workspace import limit_memory

_DOCUMENTS = ("bibliography", "gather")
_SETS = ("marts", "gbd", "draws")
_USUAL = ["attributable_burden", *_DOCUMENTS]
_COMPANIONS = ("readme", "columns", "sources")
_WORKBOOK = "results.xlsx"


@dataclass
class Written:
    is_simulated: bool
    #: A line for each file or sheet.
    contents: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def export_study(
    folder: Path, arguments: Sequence[str], file_format: str, output: Path, listener: Listener
) -> Written:
    names, filters = parse(arguments)
    with open_for("export", folder) as connection:
        _refuse_inputs_folder(folder, output)
        with new_folder(output) as partial:
            try:
                export = _Export(Build.held_by(connection), partial, listener)
                export.tables(names or _USUAL, filters, file_format)
                export.documents(names or _USUAL)
            finally:
                connection.close()  # It may have files open in the scratch folder.
            shutil.rmtree(export.scratch)
    return export.written


def _refuse_inputs_folder(folder: Path, output: Path) -> None:
    if any(output.resolve().is_relative_to((folder / name).resolve()) for name in ("inputs", "models")):
        rule = "the next build would read what is written here."
        raise InputError([Problem(str(output), rule, "Give --output a folder outside inputs/ and models/.")])


class _Export:
    def __init__(self, build: Build, folder: Path, listener: Listener) -> None:
        self._build, self._folder, self._listener = build, folder, listener
        self.written = Written(build.is_simulated)
        self.scratch = folder.resolve() / ".scratch"
        self.scratch.mkdir()
        # A large table is sorted on the disk that is to hold it.
        build.connection.execute("set enable_progress_bar = false")
        build.connection.execute("set temp_directory = ?", [str(self.scratch / "sorting")])
        limit_memory(build.connection, Settings(memory_limit=build.settings["memory_limit"]).memory_bytes)

    def tables(self, names: Sequence[str], filters: Filters, file_format: str) -> None:
        build, notes = self._build, self.written.notes
        asked, filter_notes = filtered(build, self._find(names, filters), filters)
        if not asked:
            return
        counts = {table.name: table.count(build) for table in asked}
        tables = self._with_rows(asked, counts, filters)
        notes += [filter_notes[table.name] for table in tables if table.name in filter_notes]
        if file_format == "xlsx":
            workbook.refuse_long_tables(counts)
        elif file_format == "csv":
            notes += [
                f"{name}.csv has more rows than a spreadsheet holds. Excel would open only the first of them."
                for name, count in counts.items()
                if count > workbook.MOST_ROWS
            ]
        readme = about.readme(build, tables, counts, filters, notes)
        companions = [
            ("columns", [about.columns_table(build, tables)]),
            ("sources", [about.sources_table(build)]),
        ]
        with self._listener("Writing the tables") as advance:
            sheets = [*self._batches(tables, counts, advance), *companions]
            if file_format == "xlsx":
                workbook.write_workbook(self._folder / _WORKBOOK, readme, sheets, self.scratch)
            else:
                for number, (name, batches) in enumerate(sheets):
                    write_file(
                        self._folder / f"{name}.{file_format if number < len(tables) else 'csv'}", batches
                    )
                self._write_text("README.txt", "\n".join(readme) + "\n")
        shown = f"{_WORKBOOK}, sheet {{}}" if file_format == "xlsx" else f"{{}}.{file_format}"
        self.written.contents[:0] = [
            f"{shown.format(table.name)}: {about.rows_text(counts[table.name])}" for table in tables
        ]

    def documents(self, names: Sequence[str]) -> None:
        if not set(names).intersection(_DOCUMENTS):
            return
        with self._listener("Finding what the results rest on"):
            bibliography = Bibliography.of(self._build)
        if "bibliography" in names:
            self._write_text("bibliography.md", bibliography.markdown())
            self._write_text("bibliography.bib", bibliography.bibtex())
        if "gather" in names:
            self._write_text("gather.md", checklist(self._build, bibliography))
        if uncited := bibliography.uncited_files():
            self.written.notes.append(
                f"These files have no citation: {', '.join(uncited[:8])}{' and more' * (len(uncited) > 8)}."
                " Give each a `source` in study.yml, and build again."
            )

    def _find(self, names: Sequence[str], filters: Filters) -> list[Table]:
        build, relations = self._build, relation_names(self._build)
        found: dict[str, Table] = {}
        for name in (name for name in names if name not in _DOCUMENTS):
            if name == "marts":
                tables = [stored_table(build, each, False) for each in relations if each.startswith("marts.")]
            elif name == "gbd":
                tables = gbd_tables(build)
            elif name == "draws":
                tables = [draws_table(build, filters, self.scratch)]
            elif relation := next((each for each in (f"marts.{name}", name) if each in relations), None):
                tables = [stored_table(build, relation, True)]
            else:
                known = [*_SETS, *_DOCUMENTS, *(each.removeprefix("marts.") for each in relations)]
                mend = 'Name one of these. Quote a filter that has spaces: age="All ages".'
                rule = f"there is nothing called {name!r} to export.{suggest(name, known)}"
                raise InputError([Problem("export", rule, mend, (", ".join(known),))])
            for table in tables:
                # An analyst's own table may have a name that gives the same file as another's.
                while table.name.lower() in _COMPANIONS or (
                    found.setdefault(table.name.lower(), table).source != table.source
                ):
                    table = replace(table, name=f"{table.name}_")
        return list(found.values())

    def _with_rows(self, tables: list[Table], counts: dict[str, int], filters: Filters) -> list[Table]:
        empty = [table for table in tables if not counts[table.name]]
        if refused := [table for table in empty if table.is_named or len(empty) == len(tables)]:
            names = ", ".join(table.name for table in refused)
            if filters:
                rule, mend = f"no row of {names} meets all the filters: {written(filters)}.", "Remove one."
            else:
                rule, mend = f"this study has no rows of {names}.", "Export `marts` for all that it has."
            raise InputError([Problem("export", rule, mend)])
        if empty:
            self.written.notes.append(f"Left out, with no rows: {', '.join(table.name for table in empty)}.")
        return [table for table in tables if counts[table.name]]

    def _batches(
        self, tables: list[Table], counts: dict[str, int], advance: Callable[[int, int], None]
    ) -> list[tuple[str, Iterator[pa.Table]]]:
        done = 0

        def of(table: Table) -> Iterator[pa.Table]:
            nonlocal done
            first = done
            for batch in table.batches(self._build):
                yield with_a_column_per_draw(batch, table.draw_columns, self._build.draws)
                done += batch.num_rows
                advance(done, sum(counts.values()))
            if done - first != counts[table.name]:
                raise RuntimeError(f"{table.name} has {counts[table.name]} rows, but gave {done - first}.")

        return [(table.name, of(table)) for table in tables]

    def _write_text(self, name: str, text: str) -> None:
        (self._folder / name).write_text(text, encoding="utf-8")
        self.written.contents.append(name + ", columns.csv and sources.csv" * (name == "README.txt"))
