"""The macros in a study with draws that is built twice, and in warehouses that lack them."""

import hashlib
import lzma
import shutil
from types import SimpleNamespace

import duckdb
import pytest

import burdenhouse
from burdenhouse.project import ROOT
from burdenhouse.warehouse import catalog
from burdenhouse.warehouse.layout import Layout, sql_text
from burdenhouse.warehouse.reading import attach, open_warehouse
from support import Built, run_main, write_study

RISK, CAUSE = "Ambient ozone pollution", "Asthma"
LEVELS = (0, 10, 20, 30, 40, 50, 60, 70)
# Peru is at a certain 55, Chile at a doubtful one, and Cuba on the safe side of the TMREL.
TABLES = {
    "burden": "location,year,sex,age,cause,measure,metric,val\n"
    + "".join(f"{place},2020,Both,All ages,{CAUSE},Deaths,Number,900\n" for place in ("PER", "CHL", "CUB")),
    "exposure": f"risk,location,val,lower,upper\n{RISK},PER,55,,\n{RISK},CHL,55,30,80\n{RISK},CUB,11,,\n",
    "tmrel": f"risk,lower,upper\n{RISK},12,18\n",
}
POINTS = """
    select row_number, is_exact, sha256 from audit.sources_of('attributable_burden', $$iso3 = '{}'$$)
    where input_table = 'relative_risks'
"""


def build(folder, raised=()):
    """The curve is 1 + level / 100, and a tenth higher at the `raised` levels."""
    points = "".join(
        f"{RISK},{CAUSE},{level},{1 + level / 100 + 0.1 * (level in raised):g}\n" for level in LEVELS
    )
    return Built(write_study(folder, "draws: 20", **TABLES, relative_risks=f"risk,cause,level,val\n{points}"))


def points(built, iso3):
    listed = built.query(POINTS.format(iso3))
    return {
        LEVELS[row - 2]: is_exact for row, is_exact in zip(listed.row_number, listed.is_exact, strict=True)
    }


@pytest.fixture(scope="module")
def builds(tmp_path_factory):
    """An analyst's view on a macro makes the second build go into a copy of the first."""
    folder = tmp_path_factory.mktemp("twice")
    first = build(folder)
    kept = shutil.copy(first.result.warehouse, folder / "before.duckdb")
    with attach(first.result.warehouse, read_only=False) as connection:
        connection.execute(f"create view mine as {POINTS.format('PER')}")
    return SimpleNamespace(first=first, kept=kept, second=build(folder, raised=(0, 30, 40, 70)))


def test_with_draws_a_certain_exposure_is_read_at_its_own_level_and_over_the_tmrel(builds):
    assert points(builds.second, "PER") == {10: False, 20: False, 50: True, 60: True}
    assert points(builds.second, "CHL") == dict.fromkeys(LEVELS[1:], False)
    assert points(builds.second, "CUB") == {}
    for place, has_moved in (("Peru", False), ("Chile", True), ("Cuba", False)):
        first, second = (
            each.row(location=place, risk=RISK, cause=CAUSE) for each in (builds.first, builds.second)
        )
        assert (first[["number", "number_upper"]] != second[["number", "number_upper"]]).any() == has_moved


def test_a_rebuild_replaces_the_macros_as_its_own(builds):
    built = builds.second
    assert [each for each in built.result.warnings if each.startswith("warehouse.duckdb")] == []
    sha256 = hashlib.sha256((built.folder / "inputs" / "relative_risks.csv").read_bytes()).hexdigest()
    assert set(built.query("from mine").sha256) == {sha256}
    with open_warehouse(built.folder) as connection:
        entries = catalog.list_entries(connection)
        assert {str(each) for each in entries - catalog.still_as_built(connection, entries)} == {"main.mine"}
    assert burdenhouse.build(built.folder).status == "unchanged"


def test_an_attached_warehouse_is_never_traced_through_anothers_tables(builds):
    with open_warehouse(builds.second.folder) as connection:
        connection.execute(f"attach {sql_text(builds.kept)} as earlier (read_only)")
        for call in ("sources_of('tmrel', 'true')", "estimates_using('tmrel', 'inputs/tmrel.csv')"):
            with pytest.raises(duckdb.InvalidInputException, match="first run: use NAME"):
                connection.execute(f"from earlier.audit.{call}")
        connection.execute("use earlier")
        assert connection.sql("select path from audit.sources_of('tmrel', 'true')").fetchall() == [
            ("inputs/tmrel.csv",)
        ]


def assert_asks_for_a_build(folder):
    ended = run_main("trace", folder)
    assert (ended.returncode, ended.stdout) == (2, "")
    assert "an earlier release built it, or a macro in `audit` was dropped" in ended.stderr


def test_a_dropped_macro_calls_for_a_build(builds, tmp_path):
    with attach(shutil.copy(builds.kept, Layout(tmp_path).warehouse), read_only=False) as connection:
        assert catalog.is_whole(connection)
        connection.execute("drop macro table audit.values_behind")
        assert not catalog.is_whole(connection)
    assert_asks_for_a_build(tmp_path)


def test_a_warehouse_of_an_earlier_release_calls_for_a_build(tmp_path):
    stored = ROOT / "tests" / "safety" / "stored" / "format_0.duckdb.xz"
    Layout(tmp_path).warehouse.write_bytes(lzma.decompress(stored.read_bytes()))
    assert_asks_for_a_build(tmp_path)
