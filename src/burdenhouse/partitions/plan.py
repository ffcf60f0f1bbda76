"""Dividing a study into partitions, each named by a hash of everything that its results depend on."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import duckdb

from burdenhouse.partitions.job import PLACE_KEY, Job
from burdenhouse.partitions.program import Program
from burdenhouse.project import code_digest
from burdenhouse.settings import Settings

# A cell's draws are alive about this many times over at a batch's peak, beside its share of the totals.
_COPIES_OF_DRAWS = 4
_BYTES_PER_CELL = 2000
# Larger batches than this are no faster.
_MOST_BATCH_BYTES = 1_200_000_000

_CELL_COUNTS = """
    with risks as (
        select pairs.group_id, pairs.cause_id, count(distinct ancestry.ancestor_id) as risks
        from intermediate.int_pair_groups as pairs
        inner join intermediate.int_risk_ancestry as ancestry using (risk_id)
        group by all
    )
    select place_year_id, sum(cells)::bigint from (
        select place_year_id, 1 + coalesce(risks, 0) as cells
        from intermediate.int_burden_cells left join risks using (group_id, cause_id)
        union all
        select place_year_id, cells from intermediate.int_variant_sizes
    )
    group by all
"""
_PARENTS = """
    select part_id, list(place_year_id order by distance)
    from intermediate.int_place_rollups where distance > 0 group by all
"""


@dataclass(frozen=True)
class Plan:
    #: The computed places' jobs. They come first, since the parents' jobs read what they store.
    computed: list[Job]
    parents: list[Job]
    #: How many jobs the memory limit lets one machine run at once.
    processes: int


def plan_jobs(
    connection: duckdb.DuckDBPyConnection,
    program: Program,
    settings: Settings,
    cores: int,
    inputs: Path,
    cache: Path,
) -> Plan:
    """Write the program's inputs to the folder `inputs`, and lay out the jobs that read them."""
    digests = _export_inputs(connection, program, inputs)
    cell_bytes = _COPIES_OF_DRAWS * 4 * settings.draws + _BYTES_PER_CELL
    size = {place: cells * cell_bytes for place, cells in connection.execute(_CELL_COUNTS).fetchall()}
    parents_of: dict[int, list[int]] = dict(connection.execute(_PARENTS).fetchall())
    parent_of = {place: parents[0] for place, parents in parents_of.items() if place in size}
    processes = max(1, min(cores, settings.memory_bytes // max(size.values(), default=1)))
    batch_bytes = min(settings.memory_bytes // processes, _MOST_BATCH_BYTES)

    def job(places: Sequence[int], shares_of: Mapping[int, tuple[Path, ...]]) -> Job:
        steps = program.steps(given=program.summed if shares_of else ())
        parents = {place: parent_of[place] for place in places if place in parent_of}
        batches = tuple(tuple(sorted(batch)) for batch in _pack([[p] for p in places], size, batch_bytes))
        read = [
            (name, [digests[name].get(key) for key in (None, *places)]) for name in program.inputs_of(steps)
        ]
        shares = [[path.relative_to(cache).as_posix() for path in paths] for paths in shares_of.values()]
        key = hashlib.sha256(
            repr((code_digest(), steps, batches, parents, read, shares)).encode()
        ).hexdigest()
        return Job(program, code_digest(), inputs, cache / key[:32], batches, parents, shares_of)

    # Places with one parent stay together, because a job stores their sum and not each one's draws.
    ordered = sorted(size, key=lambda place: (place % 10000, parent_of.get(place, 0), place))
    families = [
        family[start : start + settings.partition_size]
        for family in (
            list(places) for _, places in groupby(ordered, lambda place: parent_of.get(place, place))
        )
        for start in range(0, len(family), settings.partition_size)
    ]
    computed = [job(places, {}) for places in _pack(families, size, batch_bytes, settings.partition_size)]
    # A study without burden still gets one job, for no real place, which gives the marts their columns.
    computed = computed or [job([0], {})]

    shares_of: dict[int, dict[Path, None]] = defaultdict(dict)
    for each in computed:
        for place, nearest in each.parent_of.items():
            for parent in parents_of[place]:
                shares_of[parent][each.share_path(nearest)] = None
                size[parent] = max(size.get(parent, 0), size[place])
    ordered = sorted(shares_of, key=lambda place: (place % 10000, place))
    parents = [
        job(places, {place: tuple(shares_of[place]) for place in places})
        for places in _pack([[place] for place in ordered], size, batch_bytes, settings.partition_size)
    ]
    return Plan(computed, parents, processes)


def _pack(
    groups: Iterable[list[int]], size: Mapping[int, int], most_bytes: int, most_places: int | None = None
) -> Iterator[list[int]]:
    """Join neighbouring groups of places while they stay within both limits."""
    packed: list[int] = []
    for group in groups:
        joined = packed + group
        too_large = sum(size.get(place, 0) for place in joined) > most_bytes
        if packed and (too_large or len(joined) > (most_places or len(joined))):
            yield packed
            joined = group
        packed = joined
    if packed:
        yield packed


def _export_inputs(
    connection: duckdb.DuckDBPyConnection, program: Program, folder: Path
) -> dict[str, dict[int | None, int]]:
    """Write each input in a fixed order, and hash its rows: by place, or under None if it has no places."""
    folder.mkdir()
    digests = {}
    for name, relation in program.inputs.items():
        rows = connection.sql(f"select * from {relation}")
        place = PLACE_KEY if PLACE_KEY in rows.columns else "null"
        first = f"{PLACE_KEY}, " if PLACE_KEY in rows.columns else ""
        path = str(folder / f"{name}.parquet")
        rows.order(first + ", ".join(f'"{column}"' for column in rows.columns)).write_parquet(
            path, row_group_size=16_384
        )
        query = f"select {place}, sum(hash(hash(rows))) from {relation} as rows group by all"
        digests[name] = dict(connection.execute(query).fetchall())
    return digests
