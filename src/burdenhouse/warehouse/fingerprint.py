"""What a build depends on, as one hash, and reading exactly what was hashed."""

import hashlib
import os
import shutil
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from burdenhouse.problems import InputError, Problem
from burdenhouse.project import code_digest
from burdenhouse.study import Study
from burdenhouse.warehouse.disk import full_disk_in, hash_file

MODELS_FOLDER = "models"
_MODEL_SUFFIXES = (".sql", ".py", ".yml", ".yaml")


@dataclass(frozen=True)
class Contents:
    """A study's files at one moment."""

    hashes: dict[Path, str]
    #: The text of the files of its own dbt models, by their paths in the study.
    models: dict[str, str]
    #: The hash of each of those, and of the other files beside them, which a model may read.
    model_hashes: dict[str, str]
    fingerprint: str


def read_contents(study: Study) -> Contents:
    hashes, (models, model_hashes) = hash_files(study), _read_models(study.folder)
    files = [(file.table, file.name, hashes[file.path]) for file in study.files]
    parts = (code_digest(), study.name, study.settings.model_dump_json(), files, model_hashes, study.problems)
    return Contents(hashes, models, model_hashes, hashlib.sha256(repr(parts).encode()).hexdigest())


def hash_files(study: Study) -> dict[Path, str]:
    hashes, problems = {}, []
    for file in study.files:
        try:
            hashes[file.path] = hash_file(file.path)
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
            if hash_file(shutil.copyfile(path, copies[path])) != hashes[path]:
                problems.append(_changed(name))
        except OSError as error:
            if full_disk_in(error):
                raise
            problems.append(_unopened(name, error))
    if problems:
        raise InputError(problems)
    files = tuple(replace(file, path=copies[file.path]) for file in study.files)
    return replace(study, files=files), {copy: hashes[path] for path, copy in copies.items()}


def refuse_changed_data(folder: Path, contents: Contents) -> None:
    """The study's models read their data files in place, so those are hashed again afterwards."""
    problems = []
    for name in sorted(contents.model_hashes.keys() - contents.models.keys()):
        try:
            if hash_file(folder / name) != contents.model_hashes[name]:
                problems.append(_changed(name))
        except OSError as error:
            problems.append(_unopened(name, error))
    if problems:
        raise InputError(problems)


def _read_models(folder: Path) -> tuple[dict[str, str], dict[str, str]]:
    """The text of dbt's files, and the hashes of all."""
    texts, hashes = {}, {}
    problems: list[Problem] = []
    for name in _files_under(folder, MODELS_FOLDER, (), problems):
        try:
            # Markdown may hold dbt's `docs` blocks.
            if name.lower().endswith((*_MODEL_SUFFIXES, ".md")):
                content = (folder / name).read_bytes()
                texts[name] = content.decode("utf-8-sig").replace("\r\n", "\n")
                hashes[name] = hashlib.sha256(content).hexdigest()
            else:
                hashes[name] = hash_file(folder / name)
        except OSError as error:
            problems.append(_unopened(name, error))
        except UnicodeError:
            problems.append(Problem(name, "the text is not UTF-8.", "Save it as UTF-8."))
    if problems:
        raise InputError(problems)
    return (texts, hashes) if any(name.lower().endswith(_MODEL_SUFFIXES) for name in texts) else ({}, {})


def _files_under(folder: Path, name: str, above: tuple[Path, ...], problems: list[Problem]) -> Iterator[str]:
    """Links are followed, but not round in a circle. One that leads nowhere is given as a file."""
    path = folder / name
    try:
        if not path.is_dir():
            if path.is_file() or (os.path.lexists(path) and not path.exists()):
                yield name
            return
        children = [] if path.resolve() in above else sorted(child.name for child in path.iterdir())
    except OSError as error:
        problems.append(_unopened(name, error))
        return
    for child in children:
        # Editors and Python leave copies.
        if not (child.startswith((".", "#", "~")) or child.endswith("~") or child == "__pycache__"):
            yield from _files_under(folder, f"{name}/{child}", (*above, path.resolve()), problems)


def _changed(name: str) -> Problem:
    return Problem(name, "the file changed while it was being read.", "Build again once it is saved.")


def _unopened(name: str, error: OSError) -> Problem:
    mend = "Check that it is there and that you may read it."
    return Problem(name, f"the file cannot be opened ({error.strerror}).", mend)
