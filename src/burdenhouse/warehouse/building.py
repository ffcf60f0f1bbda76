"""Building and checking a study."""

from contextlib import suppress

import duckdb

from burdenhouse.partitions.executors import Cluster
from burdenhouse.problems import InputError, Problem, StudyBusyError
from burdenhouse.study import Study
from burdenhouse.warehouse import catalog, history, publishing, waiting
from burdenhouse.warehouse.fingerprint import read_contents
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.progress import Listener
from burdenhouse.warehouse.reading import InUseError, open_file, real_file
from burdenhouse.warehouse.results import BuildResult, Run, current_run
from burdenhouse.warehouse.workspace import holding, refuse_unwritable


def build_study(study: Study, cluster: Cluster, force: bool, listener: Listener) -> BuildResult:
    layout = Layout(study.folder)
    with holding(layout):
        published, kept = _published_run(layout), waiting.waiting_run(layout)
        contents = read_contents(study)
        # A build that was killed just after its swap leaves the same one waiting.
        is_news = kept and not (published and published.started_at == kept.started_at)
        only_swaps = not force and kept and is_news and kept.fingerprint == contents.fingerprint
        is_same = published and published.fingerprint == contents.fingerprint
        if not force and not only_swaps and published and is_same and _is_whole(layout):
            with suppress(OSError, InputError, StudyBusyError):
                waiting.discard(layout)
            return published.if_unchanged
        refuse_unwritable(layout.folder, real_file(layout.warehouse).parent, layout.logs, layout.cache)
        if only_swaps:
            return publishing.publish_waiting(layout, study.settings.memory_bytes)
        # dbt, Great Expectations and SciPy take seconds to import, which an unchanged study is spared.
        from burdenhouse.warehouse.draft import Draft

        draft = Draft(study, contents, cluster, listener)
        try:
            with draft:
                if force:
                    draft.forget_stored()
                draft.prepare()
                draft.compute()
                return publishing.publish(layout, draft.finish(), study.settings.memory_bytes)
        except (Exception, KeyboardInterrupt) as error:
            with suppress(OSError):  # A full disk must not hide the error that it caused.
                history.keep_failed_run(layout, draft.audit_rows("failed", str(error) or repr(error)))
            raise


def check_study(study: Study, listener: Listener) -> list[Problem]:
    """Raise InputError if a build would, short of computing anything, and return the warnings."""
    layout = Layout(study.folder)
    with holding(layout):
        _published_run(layout)
        refuse_unwritable(layout.logs if layout.logs.exists() else layout.folder)
        from burdenhouse.warehouse.draft import Draft

        with Draft(study, read_contents(study), Cluster(), listener) as draft:
            draft.prepare()
            return draft.warnings


def _published_run(layout: Layout) -> Run | None:
    """Raises InputError, before any work is done, if the warehouse is damaged or of a newer format."""
    if real_file(layout.warehouse).exists():
        with suppress(InUseError), open_file(layout.warehouse) as connection:
            return current_run(connection, layout)
    return None


def _is_whole(layout: Layout) -> bool:
    with suppress(InUseError, duckdb.Error), open_file(layout.warehouse) as connection:
        return catalog.is_whole(connection)
    return False
