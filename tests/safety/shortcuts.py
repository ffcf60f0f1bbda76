"""Sparing these tests the work that none is about. All that touches the published file is real."""

import inspect
import pickle
import re
import shutil
from contextlib import contextmanager
from functools import cache
from unittest import mock

import duckdb

from burdenhouse.cli import headline
from burdenhouse.warehouse import catalog, draft, expectations, formats, publishing
from burdenhouse.warehouse.layout import WAREHOUSE_FILE, Layout
from burdenhouse.warehouse.workspace import scratch, writing

_READ_BY_TESTS = """
    audit.runs audit.sources audit.records audit.checks audit.headline_results audit.model_files
    marts.attributable_burden marts.exposure marts.tmrel marts.risk_catalogue
"""
# On tiny tables, threads and large blocks cost more than they save.
_SMALL = {"threads": 1, "default_block_size": 16384}
_library_versions = cache(draft.library_versions)


def drop_unread_relations(connection, read):
    """Keep the history, what the text `read` names, and what those views read in turn."""
    relations = connection.sql(
        "select 'table', schema_name || '.' || table_name, '' from duckdb_tables() union all"
        " select 'view', schema_name || '.' || view_name, sql from duckdb_views() where not internal"
        " union all select distinct 'macro table', schema_name || '.' || function_name, macro_definition"
        " from duckdb_functions() where function_type = 'table_macro' and not internal"
    ).fetchall()
    kept = {name for _, name, _ in relations if name.startswith("history.")}
    while more := set(re.findall(r"\w+\.\w+", read.replace('"', ""))) - kept:
        kept |= more
        read = " ".join(sql for _, name, sql in relations if name in more)
    drops = (f"drop {kind} if exists {name}" for kind, name, _ in relations if name not in kept)
    connection.execute(";".join(["begin", *drops, "commit"]))


@contextmanager
def slim_builds(also_read="", checks_per_layer=3):
    """Opening, listing and copying a warehouse cost by the table, and most of a tiny study's are empty."""
    mark, load_suite, connect = formats.mark, expectations.load_suite, duckdb.connect

    def connect_small(*arguments, config=None, **options):
        return connect(*arguments, config=_SMALL | (config or {}), **options)

    def slim_and_mark(connection):
        drop_unread_relations(connection, f"{_READ_BY_TESTS} {also_read} {inspect.getsource(headline)}")
        mark(connection)

    with (
        mock.patch.object(formats, "mark", slim_and_mark),
        mock.patch.object(duckdb, "connect", connect_small),
        mock.patch.object(draft, "library_versions", _library_versions),
        mock.patch.object(expectations, "load_suite", lambda layer: load_suite(layer)[:checks_per_layer]),
    ):
        yield


def finished(folder, deaths):
    """Where the fixtures keep the build of so many deaths, as it was before it was published."""
    return Layout(folder).work / f"finished_{deaths}.duckdb"


class Recording(draft.Draft):
    """A whole build, which keeps its draft as it was halfway and at the end, for the two classes below."""

    def prepare(self):
        super().prepare()
        self._connection.execute("checkpoint")
        shutil.copyfile(self._database, self._kept(".prepared"))
        state = {name: vars(self)[name] for name in ("_intake", "_checks", "_idle")}
        self._kept(".pickle").write_bytes(pickle.dumps(state))

    def finish(self):
        shutil.copyfile(super().finish(), self._kept(".duckdb"))
        return self._database

    def _kept(self, suffix):
        deaths = (self._study.folder / "inputs" / "burden.csv").read_text().rpartition(",")[2].strip()
        return finished(self._study.folder, deaths).with_suffix(suffix)

    def _resume_from(self, suffix):
        self._open.close()
        shutil.copyfile(self._kept(suffix), self._database)


class Prepared(Recording):
    """Takes up a recorded build of the same inputs where it starts to compute."""

    finish = draft.Draft.finish

    def prepare(self):
        self._resume_from(".prepared")
        vars(self).update(pickle.loads(self._kept(".pickle").read_bytes()))
        self._connection = self._open.enter_context(writing(self._database, 10**9))
        self._guard = draft.Guard(self._connection, self._intake, self._idle.relations)


class Prebuilt(Recording):
    """Takes up a recorded build of the same inputs where it is ready to be published."""

    def prepare(self):
        with self._step("Reading the inputs"):
            pass

    def compute(self):
        pass

    def finish(self):
        self._resume_from(".duckdb")
        with duckdb.connect(self._database) as connection:
            connection.execute("update history.runs set started_at = ?", [self._started.replace(tzinfo=None)])
        return self._database


def publish_with(folder, statements=""):
    """Publish the build of 2000 deaths, as if it had also run the statements. Returns the swap's warnings."""
    layout = Layout(folder)
    with scratch(layout) as draft_folder:
        new = shutil.copyfile(finished(folder, 2000), draft_folder / WAREHOUSE_FILE)
        if statements:
            with duckdb.connect(new) as connection:
                connection.execute(f"drop table history.objects; {statements}")
            with duckdb.connect(new) as connection:
                catalog.record_entries(connection, None)
        warnings = publishing.publish(layout, new, 10**9).warnings
    return [warning for warning in warnings if warning.startswith(WAREHOUSE_FILE)]
