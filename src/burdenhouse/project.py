"""Private. The packaged dbt project: where it lives, its seeds, and what version of it this is."""

import csv
import hashlib
import platform
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import yaml

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the project inside the package; a checkout keeps it at the top.
ROOT = _PACKAGE / "_project" if (_PACKAGE / "_project").is_dir() else _PACKAGE.parents[1]
_PROJECT_FOLDERS = ("expectations", "macros", "models", "python_models", "seeds")
_LIBRARIES = (
    "burdenhouse",
    "dbt-core",
    "dbt-duckdb",
    "duckdb",
    "great-expectations",
    "numpy",
    "pyarrow",
    "scipy",
)


def read_seed(name: str) -> list[dict[str, str]]:
    """The rows of a built-in seed, as text."""
    with (ROOT / "seeds" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_project_yaml(path: Path) -> Any:
    """One of our own files. A user's goes through `intake.yaml_files`, which has limits."""
    return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def library_versions() -> dict[str, str]:
    """The versions of burdenhouse, of Python and of the libraries that results or checks depend on."""
    return {"python": platform.python_version()} | {name: metadata.version(name) for name in _LIBRARIES}


@cache
def code_digest() -> str:
    """Changes with any of our code, models, seeds or expectations, and with any library's version."""
    digest = hashlib.sha256(repr(library_versions()).encode())
    # Installed or in a checkout, the same code has the same digest.
    files = [path for path in sorted(_PACKAGE.rglob("*.py")) if _PACKAGE / "_project" not in path.parents]
    files.append(ROOT / "dbt_project.yml")
    for folder in _PROJECT_FOLDERS:
        files += sorted(path for path in (ROOT / folder).rglob("*.*") if path.suffix != ".pyc")
    for path in files:
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()
