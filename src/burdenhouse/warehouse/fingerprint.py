"""What a build depends on, as one hash, and reading exactly what was hashed."""

import hashlib
import shutil
from dataclasses import dataclass, replace
from pathlib import Path

from burdenhouse.problems import InputError, Problem
from burdenhouse.project import code_digest
from burdenhouse.study import Study
from burdenhouse.warehouse.disk import full_disk_in

MODELS_FOLDER = "models"
_MODEL_SUFFIXES = (".sql", ".py", ".yml", ".yaml")


@dataclass(frozen=True)
class Contents:
    """A study's files at one moment."""

    hashes: dict[Path, str]
    #: The text of the files of its own dbt models, by their paths in the study.
    models: dict[str, str]
    fingerprint: str


def read_contents(study: Study) -> Contents:
    hashes, models = hash_files(study), _read_models(study.folder)
    files = [(file.table, file.name, hashes[file.path]) for file in study.files]
    parts = (code_digest(), study.name, study.settings.model_dump_json(), files, models, study.problems)
    return Contents(hashes, models, hashlib.sha256(repr(parts).encode()).hexdigest())


def hash_files(study: Study) -> dict[Path, str]:
    hashes, problems = {}, []
    for file in study.files:
        try:
            hashes[file.path] = _hash(file.path)
        except OSError as error:
            problems.append(_unopened(file.name, error))
    if problems:
        raise InputError(problems)
    return hashes


def copy_inputs(study: Study, hashes: dict[Path, str], folder: Path) -> tuple[Study, dict[Path, str]]:
    """The study with private copies of its files, and their hashes. Raises InputError if any has changed.

    A file is opened several times while it is read. It could change, and change back, between two hashes.
    """
    copies, problems = {}, []
    for number, (path, name) in enumerate({file.path: file.name for file in study.files}.items()):
        copies[path] = folder / str(number) / path.name
        copies[path].parent.mkdir(parents=True)
        try:
            if _hash(shutil.copyfile(path, copies[path])) != hashes[path]:
                rule = "the file changed while it was being read."
                problems.append(Problem(name, rule, "Build again once it is saved."))
        except OSError as error:
            if full_disk_in(error):
                raise
            problems.append(_unopened(name, error))
    if problems:
        raise InputError(problems)
    files = tuple(replace(file, path=copies[file.path]) for file in study.files)
    return replace(study, files=files), {copy: hashes[path] for path, copy in copies.items()}


def _read_models(folder: Path) -> dict[str, str]:
    models, problems = {}, []
    for path in sorted((folder / MODELS_FOLDER).rglob("*")):
        relative = path.relative_to(folder)
        # Editors leave hidden copies. Markdown may hold dbt's `docs` blocks.
        is_hidden = any(part.startswith((".", "#", "~")) for part in relative.parts)
        if is_hidden or path.suffix.lower() not in (*_MODEL_SUFFIXES, ".md") or path.is_dir():
            continue
        try:
            models[relative.as_posix()] = path.read_text(encoding="utf-8-sig")
        except OSError as error:
            problems.append(_unopened(relative.as_posix(), error))
        except UnicodeError:
            problems.append(Problem(relative.as_posix(), "the text is not UTF-8.", "Save it as UTF-8."))
    if problems:
        raise InputError(problems)
    return models if any(name.lower().endswith(_MODEL_SUFFIXES) for name in models) else {}


def _hash(path: Path) -> str:
    with path.open("rb") as content:
        return hashlib.file_digest(content, "sha256").hexdigest()


def _unopened(name: str, error: OSError) -> Problem:
    mend = "Check that it is there and that you may read it."
    return Problem(name, f"the file cannot be opened ({error.strerror}).", mend)
