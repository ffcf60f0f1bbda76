"""What a build depends on, as one hash."""

import hashlib
from pathlib import Path

from burdenhouse.problems import InputError, Problem
from burdenhouse.project import code_digest
from burdenhouse.study import Study


def hash_files(study: Study) -> dict[Path, str]:
    hashes, problems = {}, []
    for file in study.files:
        try:
            with file.path.open("rb") as content:
                hashes[file.path] = hashlib.file_digest(content, "sha256").hexdigest()
        except OSError as error:
            mend = "Check that it is there and that you may read it."
            problems.append(Problem(file.name, f"the file cannot be opened ({error.strerror}).", mend))
    if problems:
        raise InputError(problems)
    return hashes


def fingerprint(study: Study, hashes: dict[Path, str]) -> str:
    files = [(file.table, file.name, hashes[file.path]) for file in study.files]
    parts = (code_digest(), study.name, study.settings.model_dump_json(), files, study.problems)
    return hashlib.sha256(repr(parts).encode()).hexdigest()
