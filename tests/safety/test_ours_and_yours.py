"""Telling what a build made from what an analyst made or changed."""

import duckdb
import pytest

import burdenhouse
from burdenhouse.warehouse import catalog
from safety import tiny_study
from safety.processes import as_analyst
from safety.shortcuts import publish_with
from safety.tiny_study import deaths_in, history, rows, statuses

OURS = """
    create schema history; create schema audit;
    create table audit.t (a integer, b integer, c integer, d integer);
    create view audit.v as select a - b as x, 'Text' as y from audit.t;
    create view audit.w as select * exclude (d, a) replace (1 as c, 2 as b) from audit.t;
    create macro ratio(a, b) as a / b;
    create macro audit.above(low, high := 9) as table select * exclude (d, c, b) from audit.t where a > low;
"""
# As another DuckDB might have printed them. Its hashes then differ too.
REWORDED = """
    update history.objects set
        duckdb_version = '1.0.0',
        definition = if(kind = 'schema', definition, 'other'),
        queries = [replace(replace(query, ' AS x', ' x'), ' FROM ', ' /* of */ FROM ') for query in queries]
"""
CHANGES = {
    "alter table audit.t add column note varchar": {"audit.t"},
    "alter table audit.t alter d type double": {"audit.t"},
    "create or replace view audit.v as select 7 as mine": {"audit.v"},
    "create or replace view audit.v as select b - a as x, 'Text' as y from audit.t": {"audit.v"},
    "create or replace view audit.v as select a - b as x, 'text' as y from audit.t": {"audit.v"},
    "create or replace macro ratio(a, b) as b / a": {"main.ratio"},
    "create or replace macro audit.above(low, high := 9) as table select a from audit.t": {"audit.above"},
    "select 'no change'": set(),
}


@pytest.mark.parametrize("upgrade", ["select 1", REWORDED], ids=["same DuckDB", "another DuckDB"])
def test_every_change_of_definition_is_seen_and_no_rewording(tmp_path, upgrade):
    path = tmp_path / "warehouse.duckdb"
    with duckdb.connect(path) as connection:
        connection.execute(OURS)
    with duckdb.connect(path) as connection:
        catalog.record_entries(connection, None)
        connection.execute(upgrade)
    with duckdb.connect(path) as connection:
        for change, expected in CHANGES.items():
            connection.execute(f"begin; {change}")
            entries = catalog.list_entries(connection)
            assert set(map(str, entries - catalog.still_as_built(connection, entries))) == expected, change
            connection.execute("rollback")


@pytest.mark.parametrize(
    ("change", "status"),
    [
        ("drop table marts.exposure", "built"),
        ("create or replace view marts.attributable_burden as select 7", "built"),
        ("create table marts.mine as select 1; comment on table marts.exposure is 'Mine'", "unchanged"),
    ],
)
def test_unchanged_inputs_are_built_again_if_a_mart_was_dropped_or_redefined(
    changed, prebuilt, change, status
):
    with as_analyst(tiny_study.write(changed, 1000)) as connection:
        connection.execute(change)
    assert burdenhouse.build(changed).status == status
    assert (deaths_in(changed), rows(changed, "select count(*) from marts.exposure")) == (1000, [(0,)])
    assert burdenhouse.build(changed).status == "unchanged"


def test_our_objects_stay_ours_in_a_schema_that_the_analyst_spelt_otherwise(changed):
    with as_analyst(changed) as connection:
        connection.execute("create schema Study")
    models = """
        create schema study; create table study.m as select 1 as a; create index by_a on study.m (a);
        create macro study.top(n) as table from study.m limit n; create view study.v as from study.top(1);
        comment on table study.m is 'A model'
    """
    assert publish_with(changed, models) == publish_with(changed, models) == []
    assert rows(changed, "from study.v") == [(1,)]
    assert publish_with(changed) == []
    assert rows(changed, "from (show all tables) where schema ilike 'study'") == []
    assert rows(changed, "select schema_name from duckdb_schemas() where schema_name ilike 'study'") == [
        ("Study",)
    ]


def test_a_clash_of_index_names_stops_only_the_swap(changed):
    with as_analyst(changed) as connection:
        connection.execute("create table marts.own (a integer); create index IX on marts.own (a)")
    with pytest.raises(
        burdenhouse.InputError, match=r"(?s)the index IX on marts\.own.*kept as warehouse\.new"
    ):
        publish_with(changed, "create index ix on marts.tmrel (risk)")
    with as_analyst(changed) as connection:
        connection.execute("drop index marts.ix")
    burdenhouse.build(changed)
    assert (deaths_in(changed), rows(changed, "from marts.own")) == (2000, [])


def test_a_column_added_to_the_history_is_kept_and_a_lost_one_is_named(waiting):
    before = history(waiting)
    with as_analyst(waiting) as connection:
        connection.execute("alter table history.runs add column note varchar default 'Mine'")
        connection.execute("alter table history.sources rename licence to terms")
    with pytest.raises(burdenhouse.InputError, match=r'(?s)dropped, renamed.*"licence"') as error:
        burdenhouse.build(waiting)
    assert "damaged" not in str(error.value)
    with as_analyst(waiting) as connection:
        connection.execute("alter table history.sources rename terms to licence")
    assert "Yours is now history.runs_yours" in "".join(burdenhouse.build(waiting).warnings)
    assert rows(waiting, "select run_id, note from history.runs_yours") == [(1, "Mine")]
    assert (history(waiting, 1), statuses(waiting)) == (before, ["built", "built"])
