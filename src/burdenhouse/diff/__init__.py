"""Private. What differs between two builds."""

from pathlib import Path
from typing import Any

from burdenhouse.diff import inputs, results, settings
from burdenhouse.diff.builds import opened


def compare(
    first: Path, second: Path | None, old_run: int | None, new_run: int | None, top: int
) -> dict[str, Any]:
    """What `burdenhouse diff --json` prints. Each path is a study's folder or a warehouse file."""
    with opened(first, second, old_run, new_run) as (connection, old, new):
        return {
            "old": old.described(),
            "new": new.described(),
            "inputs": inputs.changed_files(connection, old, new),
            "models": inputs.changed_models(connection, old, new),
            "settings": settings.changes(old.settings, new.settings),
            "versions": settings.changed_versions(old.versions, new.versions),
            "warnings": inputs.changed_warnings(connection, old, new),
            **results.compare(connection, old, new, top),
        }
