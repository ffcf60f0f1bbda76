"""The Global Burden of Disease risk-factor method as a warehouse.

The names in `__all__` are the public Python interface. Every submodule is private.
"""

from pathlib import Path
from typing import TYPE_CHECKING

from burdenhouse.problems import InputError, StudyBusyError

if TYPE_CHECKING:
    from sqlalchemy import Engine

    from burdenhouse.warehouse.results import BuildResult

__all__ = ["InputError", "StudyBusyError", "build", "connect"]


def build(
    dir: str | Path,
    *,
    draws: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    force: bool = False,
) -> "BuildResult":
    """Build the study in the folder `dir` into `dir/warehouse.duckdb`, as `burdenhouse build` does.

    `draws` and `seed` override `study.yml`. `workers` starts a local Dask cluster of that many processes,
    and `scheduler` names a running one. `force` computes everything again, whatever is already stored.

    Raises InputError for bad input or a failed expectation, and StudyBusyError if another build holds
    the study or a program keeps the warehouse from being replaced. Either way the last good warehouse is left
    as it was.
    """
    from burdenhouse.partitions.executors import Cluster
    from burdenhouse.study import open_study
    from burdenhouse.warehouse.building import build_study
    from burdenhouse.warehouse.progress import silent

    return build_study(open_study(dir, draws=draws, seed=seed), Cluster(workers, scheduler), force, silent)


def connect(dir: str | Path) -> "Engine":
    """A read-only SQLAlchemy engine on the warehouse of the study in the folder `dir`."""
    from burdenhouse.warehouse.reading import warehouse_engine

    return warehouse_engine(dir)
