"""Building and checking a study."""

from contextlib import suppress

from burdenhouse.partitions.executors import Cluster
from burdenhouse.problems import InputError, Problem
from burdenhouse.study import Study
from burdenhouse.warehouse import history, publishing
from burdenhouse.warehouse.fingerprint import read_contents
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.progress import Listener
from burdenhouse.warehouse.reading import InUseError, open_file
from burdenhouse.warehouse.results import BuildResult, Run, current_run
from burdenhouse.warehouse.workspace import holding


def build_study(study: Study, cluster: Cluster, force: bool, listener: Listener) -> BuildResult:
    layout = Layout(study.folder)
    with holding(layout):
        published, waiting = _published_run(layout), publishing.waiting_run(layout)
        contents = read_contents(study)
        # A build that was killed just after its swap leaves the same one waiting.
        is_news = waiting and not (published and published.started_at == waiting.started_at)
        if not force and waiting and is_news and waiting.fingerprint == contents.fingerprint:
            return publishing.publish_waiting(layout, study.settings.memory_bytes)
        if not force and published and published.fingerprint == contents.fingerprint:
            with suppress(OSError, InputError):
                publishing.discard_waiting(layout)
            return published.if_unchanged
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
        from burdenhouse.warehouse.draft import Draft

        with Draft(study, read_contents(study), Cluster(), listener) as draft:
            draft.prepare()
            return draft.warnings


def _published_run(layout: Layout) -> Run | None:
    """Raises InputError, before any work is done, if the warehouse is damaged or of a newer format."""
    if layout.warehouse.exists():
        with suppress(InUseError), open_file(layout.warehouse) as connection:
            return current_run(connection, layout)
    return None
