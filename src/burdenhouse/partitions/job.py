"""One partition's work, wherever it runs. It reads and writes only files."""

import shutil
import uuid
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from burdenhouse.partitions.executors import check_code
from burdenhouse.partitions.program import Program, run_models
from burdenhouse.steps.places import Cells, CellSum

PLACE_KEY = "place_year_id"


@dataclass(frozen=True)
class Job:
    program: Program
    code_digest: str
    #: Holds NAME.parquet for each of the program's inputs.
    inputs: Path
    #: Appears, whole, when the job is done.
    folder: Path
    #: Place-years, in groups that fit the memory.
    batches: tuple[tuple[int, ...], ...]
    #: For computed places: the nearest reported parent, whose share of them is stored.
    parent_of: Mapping[int, int] = field(default_factory=dict)
    #: For parent places: the stored shares that add up to each.
    shares_of: Mapping[int, tuple[Path, ...]] = field(default_factory=dict)

    def share_path(self, parent: int) -> Path:
        """A folder that holds NAME.arrow for each of the summed models."""
        return self.folder / f"share_{parent}"


def run_job(job: Job) -> None:
    check_code(job.code_digest)
    # A worker that dies leaves only this folder, which no build reads.
    draft = job.folder.with_name(f"draft_{uuid.uuid4().hex}")
    draft.mkdir()
    summed, stored = job.program.summed, job.program.results
    steps = job.program.steps(given=summed if job.shares_of else ())
    shares: dict[tuple[int, str], CellSum] = defaultdict(CellSum)
    with ExitStack() as stack:
        writers: dict[str, pq.ParquetWriter] = {}
        for batch in job.batches:
            tables = {name: _read_input(job, name, batch) for name in job.program.inputs_of(steps)}
            if job.shares_of:
                tables |= {name: _add_shares(job, name, batch) for name in summed}
            results = run_models(steps, tables, keep=(*summed, *stored))
            for name in stored:
                if name not in writers:
                    writers[name] = stack.enter_context(
                        _writer(draft / f"{name}.parquet", results[name].schema)
                    )
                writers[name].write_table(results[name], row_group_size=122_880)
            for place, name in product(sorted(set(batch).intersection(job.parent_of)), summed):
                parent = job.parent_of[place]
                shares[parent, name].add(Cells.from_table(results[name]).of_place(place, as_place=parent))
            del tables, results
    for (parent, name), share in shares.items():
        _write_arrow(share.result().to_table(), draft / job.share_path(parent).name / f"{name}.arrow")
    try:
        draft.rename(job.folder)
    except OSError:
        if not job.folder.is_dir():
            raise
        shutil.rmtree(draft)  # A worker that was given up for dead finished it first.


def _read_input(job: Job, name: str, places: Iterable[int]) -> pa.Table:
    path = job.inputs / f"{name}.parquet"
    by_place = PLACE_KEY in pq.read_schema(path).names
    return pq.read_table(
        path, filters=[(PLACE_KEY, "in", list(places))] if by_place else None, use_threads=False
    )


def _add_shares(job: Job, name: str, parents: Iterable[int]) -> pa.Table:
    total = CellSum()
    for parent in parents:
        for path in job.shares_of[parent]:
            with pa.memory_map(str(path / f"{name}.arrow")) as file:
                share = Cells.from_table(pa.ipc.open_file(file).read_all())
                total.add(share.relabelled(parent))
    return total.result().to_table()


def _writer(path: Path, schema: pa.Schema) -> pq.ParquetWriter:
    """Estimates barely compress, so only their keys are packed."""
    keys = [field.name for field in schema if not pa.types.is_floating(field.type)]
    return pq.ParquetWriter(path, schema, use_dictionary=keys, compression="none", write_statistics=False)


def _write_arrow(table: pa.Table, path: Path) -> None:
    path.parent.mkdir(exist_ok=True)
    with pa.ipc.new_file(str(path), table.schema) as writer:
        writer.write_table(table)
