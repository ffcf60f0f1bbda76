"""Draws that the warehouse did not keep, computed again by the partitioned models that the build ran.

They depend only on the seed and on tables that the warehouse holds, so they are the build's own draws.
"""

import glob
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from burdenhouse.export.build import Build
from burdenhouse.partitions.job import run_job
from burdenhouse.partitions.plan import plan_jobs
from burdenhouse.partitions.program import Program
from burdenhouse.problems import InputError, Problem
from burdenhouse.settings import Settings
from burdenhouse.warehouse.dbt_runner import detached_dbt
from burdenhouse.warehouse.layout import sql_text
from burdenhouse.warehouse.parts import idle_parts

_TOTALS, _ESTIMATES, _CELLS = "int_totals", "int_estimates", "int_place_draws"
_WANTED = "wanted_totals"


def recomputed(build: Build, wanted: str, ids: str, scratch: Path) -> Iterator[tuple[int, str]]:
    """Each place-year of the table `wanted`, and a relation that holds its draws until the next is taken."""
    if not build.is_by_this_version:
        rule = (
            "the warehouse did not keep these draws, and only the version of burdenhouse and of its libraries"
            " that built it can compute them again."
        )
        raise InputError([Problem("export", rule, "Build the study again, and then export.")])
    program = _keeping(_compiled(build), f"(select {ids} from {wanted})", ids)
    sizes = {key: build.settings[key] for key in ("draws", "memory_limit", "partition_size")}
    (scratch / "partitions").mkdir()
    plan = plan_jobs(
        build.connection, program, Settings(**sizes), 1, scratch / "inputs", scratch / "partitions"
    )
    asked = set(build.values(f"select distinct place_year_id from {wanted}"))
    parts = f"select part_id from intermediate.int_place_rollups semi join {wanted} using (place_year_id)"
    needed = asked.union(build.values(parts))
    for job in (*plan.computed, *plan.parents):
        among = asked if job.shares_of else needed
        # One at a time, since a place has many more totals than the cells that the plan sized its batches by.
        if places := [place for batch in job.batches for place in batch if place in among]:
            run_job(replace(job, batches=tuple((place,) for place in places)))
            stored = job.folder / f"{_ESTIMATES}.parquet"
            holder = f"read_parquet({sql_text(glob.escape(str(stored)))}, hive_partitioning = false)"
            yield from ((place, holder) for place in places if place in asked)
            stored.unlink()


def _compiled(build: Build) -> Program:
    with detached_dbt(build.draws) as dbt:
        return dbt.compile_partitioned(idle_parts(build.connection, dbt.models()).parts)


def _keeping(program: Program, wanted: str, ids: str) -> Program:
    """The program cut down to attributable burden, keeping the draws of the wanted totals and no others."""
    models = []
    for model in program.models:
        if model.name == _TOTALS:
            # Risk 0 is the burden itself, which every total needs beside it.
            code = (
                f"select * replace (number is not null as is_kept) from ({model.code}\n)"
                f" where risk_id = 0 or ({ids}) in (select ({ids}) from {_WANTED})"
            )
            model = replace(model, code=code, reads=(*model.reads, _WANTED))
        models.append(model if model.name in (_ESTIMATES, _CELLS) else replace(model, tags=()))
    trimmed = Program(tuple(models), {**program.inputs, _WANTED: wanted})
    return replace(
        trimmed, inputs={name: trimmed.inputs[name] for name in trimmed.inputs_of(trimmed.steps())}
    )
