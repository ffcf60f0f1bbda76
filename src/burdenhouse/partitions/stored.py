"""Fits that are spread over the cores and kept between builds, each under a hash of all that it reads."""

import hashlib
import json
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from burdenhouse.partitions.executors import Cluster, check_code, open_executor
from burdenhouse.project import code_digest

#: Takes and returns what JSON can hold. A pickle in a study from someone else could run their code.
Fit = Callable[[Any], Any]

# A process takes about as long to start as this many fits take to run.
_FITS_PER_PROCESS = 8


@dataclass
class FitStore:
    folder: Path
    cluster: Cluster
    cores: int
    scratch: Path
    used: set[Path] = field(default_factory=set)
    fitted: int = 0

    def map(self, fit: Fit, items: Sequence[Any]) -> list[Any]:
        self.folder.mkdir(exist_ok=True)
        paths = [self._path(fit, item) for item in items]
        waiting = {path: item for path, item in zip(paths, items, strict=True) if not _is_whole(path)}
        if waiting:
            processes = min(self.cores, len(waiting) // _FITS_PER_PROCESS)
            with open_executor(self.cluster, processes, self.scratch) as run_all:
                for path, result in run_all(partial(_run, fit, code_digest()), list(waiting.items())):
                    draft = path.with_name(f"{uuid.uuid4().hex}.draft")
                    draft.write_text(json.dumps(result), encoding="utf-8")
                    draft.replace(path)
        self.used.update(paths)
        self.fitted += len(waiting)
        return [json.loads(path.read_text(encoding="utf-8")) for path in paths]

    def forget_unused(self) -> None:
        for path in set(self.folder.glob("*")) - self.used:
            with suppress(OSError):
                path.unlink()

    def _path(self, fit: Fit, item: Any) -> Path:
        key = json.dumps([code_digest(), fit.__qualname__, item], sort_keys=True)
        return self.folder / f"{hashlib.sha256(key.encode()).hexdigest()[:32]}.json"


def _is_whole(path: Path) -> bool:
    """A power cut can leave a file that has its name but not its bytes."""
    try:
        json.loads(path.read_bytes())
    except (OSError, ValueError):
        return False
    return True


def _run(fit: Fit, digest: str, job: tuple[Path, Any]) -> tuple[Path, Any]:
    check_code(digest)
    return job[0], fit(job[1])


# dbt gives a Python model no way to be handed an object.
_stores: list[FitStore] = []


@contextmanager
def using(store: FitStore | None) -> Iterator[None]:
    _stores[:] = [store] if store else []
    try:
        yield
    finally:
        _stores.clear()


def map_fits(fit: Fit, items: Sequence[Any]) -> list[Any]:
    """`fit` of each item: through the build's store, or one by one when dbt is run by itself."""
    return _stores[0].map(fit, items) if _stores else [fit(item) for item in items]
