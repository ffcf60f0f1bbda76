"""Private. A study's folder: its settings and its input files."""

import glob
import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from burdenhouse.intake import limits
from burdenhouse.intake.tables import TABLES
from burdenhouse.intake.yaml_files import read_yaml
from burdenhouse.problems import InputError, Problem, suggest
from burdenhouse.settings import Settings, keys_at, settings_files
from burdenhouse.settings.inputs import Source

SETTINGS_FILE = "study.yml"
# Notes kept beside the data, and the lock files of Excel and LibreOffice, are not inputs.
_NOT_INPUT = re.compile(r"^(\.|~\$|readme|citation\.txt$|thumbs\.db$|desktop\.ini$)|\.md$", re.IGNORECASE)


@dataclass(frozen=True)
class InputFile:
    """One file for one table. `name` is its path as the user would write it."""

    table: str
    path: Path
    name: str
    source_name: str | None
    source: Source
    columns: dict[str, str]
    constants: dict[str, str]
    #: For each column, what to read in place of some of its values. The keys are in lower case.
    recode: dict[str, dict[str, str]] = field(default_factory=dict)
    encoding: str | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class Study:
    folder: Path
    settings: Settings
    files: tuple[InputFile, ...]
    #: Faults in the list of files. They are reported together with the faults inside the files.
    problems: tuple[Problem, ...]

    @property
    def name(self) -> str:
        return self.settings.name or self.folder.name

    @property
    def is_simulated(self) -> bool:
        return any(file.source.simulated for file in self.files)


def open_study(folder: str | Path, **overrides: Any) -> Study:
    """Read `study.yml`, apply the overrides that are not None, and find the input files."""
    path = Path(folder).resolve()
    if not path.is_dir():
        mend = f"Check the path, or start a study there with: burdenhouse init {folder}"
        raise InputError([Problem(str(folder), "there is no such folder.", mend)])
    settings = _read_settings(path, {key: value for key, value in overrides.items() if value is not None})
    problems: list[Problem] = []
    listed = _each_once(_listed_files(path, settings, problems), problems)
    files = listed + _found_files(path, {file.path for file in listed}, problems)
    # Before anything hashes them.
    for file in files:
        if file.path.is_file():
            limits.check(file.name, "bytes", file.path.stat().st_size, limits.FILE_BYTES)
    if not files and not problems:
        mend = "Put files such as inputs/burden.csv there, or list them under `inputs` in study.yml."
        problems.append(Problem(str(folder), "the study has no input files.", mend))
    return Study(path, settings, tuple(files), tuple(problems))


def _read_settings(folder: Path, overrides: dict[str, Any]) -> Settings:
    paths = settings_files(folder)
    if len(paths) > 1:
        rule = f"the study also has {paths[0].name}, and only one of them can hold its settings."
        raise InputError([Problem(paths[1].name, rule, "Merge them, and delete one.")])
    written = (read_yaml(paths[0], paths[0].name) if paths else None) or {}
    if not isinstance(written, dict):
        rule = "settings must be written as `key: value` lines."
        raise InputError([Problem(SETTINGS_FILE, rule, "For example: draws: 500")])
    try:
        return Settings.model_validate({**written, **overrides})
    except ValidationError as error:
        raise InputError([_setting_problem(fault, overrides) for fault in error.errors()]) from None


def _setting_problem(fault: Any, overrides: dict[str, Any]) -> Problem:
    keys = fault["loc"]
    path = ", ".join(f"entry {key + 1}" if isinstance(key, int) else str(key) for key in keys)
    place = f"option {path}" if keys[0] in overrides else f"{SETTINGS_FILE}, {path}"
    if fault["type"] == "extra_forbidden":
        known = keys_at(keys[:-1])
        return Problem(place, f"unknown key.{suggest(keys[-1], known)}", f"Use one of: {', '.join(known)}.")
    if fault["type"] == "missing":
        return Problem(place, "this key is required.", "Add it.")
    rule = (
        "this entry is not allowed."
        if isinstance(fault["input"], dict)
        else f"{fault['input']!r} is not allowed."
    )
    return Problem(place, rule, fault["msg"].removeprefix("Value error, ").capitalize() + ".")


def _listed_files(folder: Path, settings: Settings, problems: list[Problem]) -> list[InputFile]:
    files = []
    for number, entry in enumerate(settings.inputs, start=1):
        place = f"{SETTINGS_FILE}, inputs, entry {number}"
        if entry.table not in TABLES:
            problems.append(_unknown_table(place, entry.table, "Use one of"))
            continue
        if entry.source is not None and entry.source not in settings.sources:
            rule = f"unknown source {entry.source!r}.{suggest(entry.source, settings.sources)}"
            problems.append(Problem(place, rule, "Describe it under `sources`."))
        names = _matching(folder, entry.path)
        if not names:
            mend = "Correct `path`, which starts from the study's folder."
            problems.append(Problem(place, f"there is no file {entry.path}.", mend))
        source = settings.sources.get(entry.source or "", Source())
        changes = (entry.columns, entry.constants, entry.recode, entry.encoding, entry.decimal)
        files += [
            InputFile(entry.table, path.resolve(), shown, entry.source, source, *changes)
            for name in names
            for path, shown in files_at(folder / name, name)
        ]
    return files


def _each_once(files: list[InputFile], problems: list[Problem]) -> list[InputFile]:
    """Two entries can reach one file, as a pattern and its own name do."""
    kept: dict[str, InputFile] = {}
    for file in files:
        reading = (file.columns, file.constants, file.recode, file.encoding, file.decimal)
        key = json.dumps([file.table, str(file.path), reading], sort_keys=True)
        first = kept.setdefault(key, file)
        if file.source_name and not first.source_name:
            kept[key] = file
        elif file.source_name not in (None, first.source_name):
            rule = f"it is listed under two sources, {first.source_name!r} and {file.source_name!r}."
            problems.append(Problem(file.name, rule, f"Keep one of its entries in {SETTINGS_FILE}."))
    return list(kept.values())


def _matching(folder: Path, pattern: str) -> list[str]:
    if (folder / pattern).exists():
        return [pattern]
    return sorted(glob.glob(pattern, root_dir=folder))  # noqa: PTH207  (Path.glob refuses absolute patterns.)


def _found_files(folder: Path, listed: set[Path], problems: list[Problem]) -> list[InputFile]:
    files = []
    for path, name in files_at(folder / "inputs", "inputs") if (folder / "inputs").is_dir() else []:
        if path.resolve() in listed:
            continue
        table = name.split("/")[1].split(".")[0].lower()
        if table in TABLES:
            files.append(InputFile(table, path.resolve(), name, None, Source(), {}, {}))
        else:
            mend = "List the file under `inputs` in study.yml, or name it or its folder after one of"
            problems.append(_unknown_table(name, table, mend))
    return files


def files_at(path: Path, name: str) -> list[tuple[Path, str]]:
    if not path.is_dir():
        return [(path, name)]
    children = [child for child in sorted(path.iterdir()) if not _NOT_INPUT.search(child.name)]
    return [found for child in children for found in files_at(child, f"{name.rstrip('/')}/{child.name}")]


def _unknown_table(place: str, table: str, mend: str) -> Problem:
    return Problem(
        place, f"unknown table {table!r}.{suggest(table, TABLES)}", f"{mend}: {', '.join(TABLES)}."
    )
