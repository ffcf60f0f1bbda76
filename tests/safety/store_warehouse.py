"""Store a small warehouse of simulated data in today's format, for test_formats.py.

Run it once for each new format, and never again for an old one:

    PYTHONPATH=tests python -m safety.store_warehouse
"""

import lzma
import tempfile
from contextlib import suppress
from pathlib import Path

import duckdb

import burdenhouse
from burdenhouse.warehouse import draft
from replay import DirectGuard, Replay
from safety import tiny_study
from safety.shortcuts import drop_unread_relations

STORED = Path(__file__).parent / "stored"
#: The second build is refused.
DEATHS = (400, -1, 800)
KEPT = """
    audit.runs audit.sources audit.records audit.checks audit.headline_results audit.model_files
    marts.attributable_burden marts.exposure marts.evidence_scores marts.own_table main.own_view
"""


def store(scratch):
    for deaths in DEATHS:
        with suppress(burdenhouse.InputError):
            burdenhouse.build(tiny_study.write(scratch / "study", deaths))
    with duckdb.connect(scratch / "study" / "warehouse.duckdb") as connection:
        connection.execute(
            f"create table marts.own_table as select 42; create view own_view as {tiny_study.ATTRIBUTED}"
        )
        drop_unread_relations(connection, KEPT)
        connection.execute(f"attach '{scratch}/small.duckdb'; copy from database warehouse to small")
        marked = connection.sql("from duckdb_tables() where table_name = 'format'").fetchall()
        [(version,)] = connection.sql("from history.format").fetchall() if marked else [(0,)]
    content = (scratch / "small.duckdb").read_bytes()
    for path in (scratch, Path(burdenhouse.__file__).parents[2]):
        assert str(path).encode() not in content
    (STORED / f"format_{version}.duckdb.xz").write_bytes(lzma.compress(content))


if __name__ == "__main__":
    draft.Dbt, draft.Guard = Replay, DirectGuard
    with tempfile.TemporaryDirectory() as folder:
        store(Path(folder))
