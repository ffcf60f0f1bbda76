"""Analysts who have the warehouse open during a rebuild, and what they have made inside it."""

import json

import duckdb
import pytest

import burdenhouse
from burdenhouse.warehouse.layout import Layout
from burdenhouse.warehouse.reading import open_warehouse
from safety import tiny_study
from safety.processes import (
    PREBUILT,
    PREPARED,
    Analyst,
    Command,
    as_analyst,
    as_on_windows,
    pause_before,
    run,
)
from safety.tiny_study import ATTRIBUTED, deaths_in, headline_deaths, history, leftovers, rows, statuses

BEFORE_THE_RENAME = [(pause_before, "burdenhouse.warehouse.published.move_durably")]


def test_a_reader_keeps_the_old_build_whole_and_no_writer_gets_in_during_the_swap(waiting):
    path = Layout(waiting).warehouse
    with as_analyst(waiting) as connection:
        connection.execute("create table notes as select 1")
    build = Command("build", waiting, faults=BEFORE_THE_RENAME).paused()
    assert not Analyst(path).opened
    reader = Analyst(path, read_only=True)
    assert build.resume().ended().status == 0
    assert reader.sql(ATTRIBUTED) == [(250,)]
    assert reader.sql("select count(*) from audit.runs") == [(1,)]
    assert deaths_in(waiting) == 2000


def test_a_writer_loses_nothing_and_the_build_waits_beside_the_warehouse(changed):
    layout, before = Layout(changed), history(changed)
    writer = Analyst(layout.warehouse)
    writer.sql("create table notes as select 'before' as note")
    build = Command(
        "build", changed, "--json", faults=[*PREPARED, (pause_before, "burdenhouse.warehouse.draft.run_plan")]
    )
    build.paused()
    writer.sql("insert into notes values ('during')")
    ended = build.resume().ended()
    assert (ended.status, json.loads(ended.stdout)["status"]) == (3, "busy")
    assert f"(PID {writer.pid})" in ended.stderr
    assert "kept as warehouse.new.duckdb" in ended.stderr
    assert Analyst(layout.waiting, read_only=True).sql(ATTRIBUTED) == [(500,)]
    assert writer.sql(ATTRIBUTED) == [(250,)]
    assert (run("build", changed).status, run("sql", changed, "select 1").status) == (3, 2)

    writer.sql("insert into notes values ('after')")
    writer.close()
    ended = run("build", changed)
    assert ended.status == 0
    assert "Reading the inputs" not in ended.stderr
    assert rows(changed, "from notes") == [("before",), ("during",), ("after",)]
    assert (deaths_in(changed), statuses(changed), leftovers(changed)) == (2000, ["built", "built"], [])
    assert (history(changed, 1), headline_deaths(changed)) == (before, {1: 1000, 2: 2000})


def test_where_the_system_forbids_the_swap_the_next_build_finishes_it(changed):
    reader, windows = (
        Analyst(Layout(changed).warehouse, read_only=True),
        [*PREBUILT, (as_on_windows, "os.replace")],
    )
    (changed.parent / "ANALYST").write_text(str(reader.pid))
    ended = run("build", changed, faults=windows)
    assert (ended.status, deaths_in(changed)) == (3, 1000)
    assert "warehouse.duckdb is open in another program" in ended.stderr
    reader.close()
    (changed.parent / "ANALYST").unlink()
    ended = run("build", changed, faults=windows)
    assert (ended.status, "Reading the inputs" in ended.stderr) == (0, False)
    assert (deaths_in(changed), statuses(changed), leftovers(changed)) == (2000, ["built", "built"], [])


def crash_after(folder, statement):
    analyst = Analyst(Layout(folder).warehouse)
    analyst.sql(statement)
    analyst.kill()
    return (folder / "warehouse.duckdb.wal").read_bytes()


def test_a_crashed_writers_log_is_kept_and_never_replayed_on_the_new_file(waiting):
    log = crash_after(waiting, "create table notes (note integer); insert into notes values (1)")
    reader = Analyst(Layout(waiting).warehouse, read_only=True)
    with pytest.raises(burdenhouse.StudyBusyError, match=f"PID {reader.pid}"):
        burdenhouse.build(waiting)
    assert (waiting / "warehouse.duckdb.wal").read_bytes() == log
    reader.close()
    burdenhouse.build(waiting)
    assert (rows(waiting, "from notes"), deaths_in(waiting), leftovers(waiting)) == ([(1,)], 2000, [])


def test_a_log_whose_warehouse_is_gone_is_set_aside(waiting):
    log = crash_after(waiting, "create table notes as select 1")
    Layout(waiting).warehouse.unlink()
    assert "left by a warehouse that is gone" in burdenhouse.build(waiting).warnings[-1]
    assert rows(waiting, "from duckdb_tables() where table_name = 'notes'") == []
    assert [path.read_bytes() for path in waiting.glob("orphaned-*")] == [log]


def test_a_waiting_build_is_dropped_when_the_inputs_go_back_unless_it_was_written_in(waiting):
    tiny_study.write(waiting, 1000)
    kept = Layout(waiting).waiting.read_bytes()
    with duckdb.connect(Layout(waiting).waiting) as connection:
        connection.execute("create table notes as select 1")
    with pytest.raises(burdenhouse.InputError, match=r"(?s)warehouse\.new\.duckdb: .*main\.notes"):
        burdenhouse.build(waiting)
    Layout(waiting).waiting.write_bytes(kept)
    assert burdenhouse.build(waiting).status == "unchanged"
    assert not Layout(waiting).waiting.exists()


@pytest.mark.parametrize("crashes", [False, True])
def test_an_edited_waiting_build_is_neither_published_nor_deleted(waiting, crashes):
    analyst = Analyst(Layout(waiting).waiting)
    analyst.sql("update marts.risk_catalogue set risk = 'Edited'")
    with pytest.raises(
        burdenhouse.StudyBusyError, match=f"new.duckdb is open for writing in .*{analyst.pid}"
    ):
        burdenhouse.build(waiting)
    analyst.kill() if crashes else analyst.close()
    with pytest.raises(burdenhouse.InputError, match=r"warehouse\.new\.duckdb: .* changed things in it"):
        burdenhouse.build(waiting)
    assert (deaths_in(waiting), Layout(waiting).waiting.exists()) == (1000, True)


def test_a_waiting_build_whose_hash_is_gone_is_built_again(waiting, prebuilt):
    with duckdb.connect(Layout(waiting).waiting) as connection:
        connection.execute("update marts.risk_catalogue set risk = 'Edited'")
    Layout(waiting).waiting_hash.unlink()
    burdenhouse.build(waiting)
    assert (deaths_in(waiting), rows(waiting, "from marts.risk_catalogue where risk = 'Edited'")) == (
        2000,
        [],
    )


OWN_OBJECTS = f"""
    create schema "my ""own"" work"; create schema empty; create schema mine;
    create type mine.verdict as enum ('sound', 'O''Brien''s');
    create sequence mine.ids start 5 increment 2;
    create macro mine.scaled(x, factor := 3) as x * factor;
    create macro top(n) as table from marts.attributable_burden limit n;
    create table mine.reviews (
        id integer primary key default nextval('mine.ids'), follows integer references mine.reviews (id),
        verdict mine.verdict not null, code varchar collate nocase unique, twice as (id * 2),
        weight integer default mine.scaled(1) check (weight > 0)
    );
    insert into mine.reviews (verdict, code) values ('sound', 'a');
    insert into mine.reviews (verdict, code, follows) values ('O''Brien''s', 'b', 5);
    create table mine.notes (review integer references mine.reviews (id), note varchar);
    insert into mine.notes values (7, '{{{{ 1/0 }}}}');
    create index by_note on mine.notes (note);
    create table marts.kept as {ATTRIBUTED};
    create table history.kept as select 1;
    create table "my ""own"" work"."é" as select 2;
    create view marts.latest as {ATTRIBUTED.replace("marts.", "warehouse.marts.")};
    create index by_risk on marts.exposure (risk);
    comment on table mine.reviews is 'Mine'; comment on column mine.notes.note is 'Also mine';
    comment on view marts.latest is 'A view'; comment on macro mine.scaled is 'A macro';
    comment on column marts.exposure.val is 'It''s what I quote';
    comment on view audit.runs is 'On a view of theirs';
"""
KEPT = {
    "select id, follows, verdict, twice, weight from mine.reviews": [
        (5, None, "sound", 10, 3),
        (7, 5, "O'Brien's", 14, 3),
    ],
    "select id from mine.reviews where code = 'B'": [(7,)],
    "from mine.notes": [(7, "{{ 1/0 }}")],
    'from marts.kept, history.kept as other, "my ""own"" work"."é"': [(250, 1, 2)],
    "select mine.scaled(2), mine.scaled(2, factor := 5), count(*) from top(2)": [(6, 10, 2)],
    "select enum_range(null::mine.verdict)": [(["sound", "O'Brien's"],)],
    "select index_name from duckdb_indexes() order by all": [("by_note",), ("by_risk",)],
    "select count(*) from duckdb_schemas() where schema_name = 'empty'": [(1,)],
    "select comment from duckdb_tables() where table_name = 'reviews'": [("Mine",)],
    "select comment from duckdb_views() where view_name in ('latest', 'runs') order by all": [
        ("A view",),
        ("On a view of theirs",),
    ],
    "select comment from duckdb_functions() where function_name = 'scaled'": [("A macro",)],
    "select comment from duckdb_columns() where schema_name != 'raw' and (table_name, column_name) in"
    " (('notes', 'note'), ('exposure', 'val')) order by all": [
        ("Also mine",),
        ("It's what I quote",),
    ],
}


def test_an_analysts_objects_of_every_kind_survive_two_rebuilds(waiting, prebuilt):
    usual = rows(waiting, "select count(*) from audit.checks where not success")[0][0]
    with as_analyst(waiting) as connection:
        connection.execute(OWN_OBJECTS)
    for deaths in (2000, 1000):
        assert len(burdenhouse.build(tiny_study.write(waiting, deaths)).warnings) == usual
        with open_warehouse(waiting) as warehouse:
            assert {query: rows(warehouse, query) for query in KEPT} == KEPT
        assert rows(waiting, "from marts.latest") == [(deaths / 4,)]
    assert rows(waiting, "select summarise_draws([1.0, 3.0]).mean") == [(2,)]
    with as_analyst(waiting) as connection:
        added = connection.execute("insert into mine.reviews (verdict) values ('sound') returning id")
        assert added.fetchall() == [(9,)]
        for forbidden in (
            "insert into mine.reviews (id, verdict) values (5, 'sound')",
            "insert into mine.reviews (follows, verdict) values (99, 'sound')",
            "insert into mine.reviews (weight, verdict) values (0, 'sound')",
            "insert into mine.reviews (verdict) values (null)",
            "insert into mine.notes values (99, '')",
        ):
            with pytest.raises(duckdb.ConstraintException):
                connection.execute(forbidden)


def test_a_clash_renames_the_analysts_table_and_a_broken_view_is_kept_and_reported(waiting):
    with as_analyst(waiting) as connection:
        connection.execute("""
            drop table marts.tmrel; create table marts.TMREL as select 'mine' as own;
            create table marts.tmrel_yours as select 'also mine';
            create view marts.on_mine as select own from marts.tmrel;
            alter table marts.risk_catalogue add column checked boolean default true;
            create or replace view marts.attributable_burden as select 7;
            insert into marts.exposure (risk) values ('My own row');
        """)
    warnings = "\n".join(burdenhouse.build(waiting).warnings)
    assert "Yours is now marts.TMREL_yours_2" in warnings
    assert "your view marts.on_mine is kept, but it cannot be read" in warnings
    assert rows(waiting, "from marts.tmrel_yours_2, marts.tmrel_yours") == [("mine", "also mine")]
    assert rows(waiting, "select distinct checked from marts.risk_catalogue_yours") == [(True,)]
    assert rows(waiting, "from marts.attributable_burden_yours") == [(7,)]
    assert rows(waiting, "select risk from marts.exposure_yours") == [("My own row",)]
    assert rows(waiting, "select count(*) from duckdb_views() where view_name = 'on_mine'") == [(1,)]
    assert deaths_in(waiting) == 2000


def test_a_clash_that_cannot_be_renamed_stops_only_the_swap(waiting):
    with as_analyst(waiting) as connection:
        connection.execute("create or replace macro sum_draws(x) as 42")
    ended = run("build", waiting)
    assert (ended.status, rows(waiting, "select sum_draws(1)")) == (2, [(42,)])
    assert "you made or changed the macro main.sum_draws" in ended.stderr
    assert "is kept as warehouse.new.duckdb" in ended.stderr
    with as_analyst(waiting) as connection:
        connection.execute("drop macro sum_draws")
    burdenhouse.build(waiting)
    assert deaths_in(waiting) == 2000


def test_a_database_that_an_analyst_started_before_the_first_build_is_kept(waiting):
    Layout(waiting).warehouse.unlink()
    with as_analyst(waiting) as connection:
        connection.execute("create table notes as select 1")
    assert "there is no warehouse here yet" in run("sql", waiting, "select 1").stderr
    burdenhouse.build(waiting)
    assert (rows(waiting, "from notes"), deaths_in(waiting)) == ([(1,)], 2000)
