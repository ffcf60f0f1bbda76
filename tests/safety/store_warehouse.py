"""Store a small warehouse of simulated data in today's format, for test_formats.py.

Run it once for each new format, and never again for an old one:

    PYTHONPATH=tests python -m safety.store_warehouse
"""

import lzma
import re
import tempfile
from contextlib import suppress
from pathlib import Path

import duckdb

import burdenhouse
from burdenhouse.warehouse import draft
from replay import DirectGuard, Replay
from safety import tiny_study

STORED = Path(__file__).parent / "stored"
#: The second build is refused.
DEATHS = (400, -1, 800)
PRIVATE = ("raw.", "reference.", "staging.", "intermediate.")


def drop_unread_private_relations(connection):
    """They are most of the file. Those that the marts' views read are kept."""
    relations = connection.sql(
        "select 'table', schema_name || '.' || table_name, '' from duckdb_tables() union all"
        " select 'view', schema_name || '.' || view_name, sql from duckdb_views() where not internal"
    ).fetchall()
    kept, more = set(), {name for _, name, _ in relations if not name.startswith(PRIVATE)}
    while more:
        kept |= more
        code = " ".join(sql for _, name, sql in relations if name in more)
        more = set(re.findall(r"\w+\.\w+", code.replace('"', ""))) - kept
    for kind, name, _ in relations:
        if name not in kept:
            connection.execute(f"drop {kind} {name}")


def store(scratch):
    for deaths in DEATHS:
        with suppress(burdenhouse.InputError):
            burdenhouse.build(tiny_study.write(scratch / "study", deaths))
    with duckdb.connect(scratch / "study" / "warehouse.duckdb") as connection:
        connection.execute(
            f"create table marts.own_table as select 42; create view own_view as {tiny_study.ATTRIBUTED}"
        )
        drop_unread_private_relations(connection)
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
