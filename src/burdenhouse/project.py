"""Private. Where the packaged dbt project lives, and its seeds."""

import csv
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the project inside the package; a checkout keeps it at the top.
ROOT = _PACKAGE / "_project" if (_PACKAGE / "_project").is_dir() else _PACKAGE.parents[1]
DBT_FOLDERS = ("macros", "models", "python_models", "seeds")


def read_seed(name: str) -> list[dict[str, str]]:
    """The rows of a built-in seed, as text."""
    with (ROOT / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
