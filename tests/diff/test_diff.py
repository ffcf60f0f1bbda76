"""`burdenhouse diff`. The expected values are worked by hand from conftest.py's inputs."""

import hashlib
import shutil

import duckdb
import pytest

from burdenhouse.diff import inputs, settings
from burdenhouse.warehouse import headlines
from support import query, run_main

COUNTRIES = ("Peru", "Chile", "Japan", "Norway", "Kenya", "Nepal")


@pytest.fixture(scope="module")
def since_last(study, diff):
    return diff(study, "--top", 1000)


@pytest.fixture(scope="module")
def in_full(study, diff):
    return diff(study / "first.duckdb", study, "--top", 1000)


def result(diff, name):
    (found,) = [each for each in diff["results"] if f"{each['mart']}.{each['metric']}" == name]
    return found


def by_country(rows, risk, cause="All causes"):
    """Each country's old and new estimates."""
    return {
        row["location"]: tuple(row[side] and round(row[side]["val"], 4) for side in ("old", "new"))
        for row in rows
        if row["location"] in COUNTRIES and (row["risk"], row["cause"]) == (risk, cause)
    }


@pytest.mark.parametrize("which", ["since_last", "in_full"])
def test_doubling_one_places_deaths_doubles_its_attributable_deaths_and_no_others(request, which):
    diff = request.getfixturevalue(which)
    assert (diff["old"]["run_id"], diff["new"]["run_id"], diff["results_differ"]) == (1, 3, True)
    numbers = result(diff, "attributable_burden.number")
    moves = numbers["largest_absolute"]
    assert by_country(moves, "Smoking") == {"Peru": (250, 500), "Norway": (0.001, 1)}
    assert by_country(moves, "Dust") == {"Peru": (200, 400), "Norway": (0.0008, 0.8)}
    # 1 - 0.75 x 0.8 = 0.4, but only smoking's 0.25 while Chile lacked exposure to dust.
    together = {"Peru": (400, 800), "Chile": (1000, 1600), "Norway": (0.0016, 1.6)}
    assert by_country(moves, "All risk factors") == together
    assert by_country(result(diff, "attributable_burden.paf")["largest_absolute"], "All risk factors") == {
        "Chile": (0.25, 0.4)
    }
    assert by_country(numbers["appeared"], "Dust") == {"Nepal": (None, 160), "Chile": (None, 800)}
    assert by_country(numbers["vanished"], "Dust") == {"Kenya": (120, None)}
    rates = result(diff, "attributable_burden.rate_per_100k")["largest_absolute"]
    assert by_country(rates, "All risk factors")["Peru"] == (40, 80)
    gaps = [*numbers["became_complete"], *numbers["lacks_changed"]]
    assert by_country(gaps, "All risk factors") == {"Chile": (1000, 1600)}
    assert all(
        "exposure" in row["old"]["lacks"] and "exposure" not in (row["new"]["lacks"] or "") for row in gaps
    )
    assert (numbers["counts"]["moved"], numbers["became_incomplete"]) == (len(moves), [])


def test_the_largest_are_first_and_no_tiny_denominator_is_among_the_relative_moves(since_last):
    numbers = result(since_last, "attributable_burden.number")
    sizes = [abs(row["change"]) for row in numbers["largest_absolute"]]
    assert sizes == pytest.approx(sorted(sizes, reverse=True), rel=1e-4)
    first = numbers["largest_relative"][0]
    assert (first["location"], first["risk"], first["relative_change"]) == ("Peru", "All risk factors", 1)
    norway = [row for row in numbers["largest_absolute"] if row["location"] == "Norway"]
    assert [row["relative_change"] for row in norway] == pytest.approx([999] * len(norway))
    assert numbers["moves_from_less"] == len(norway) == len(sizes) - len(numbers["largest_relative"])


def test_only_two_warehouses_are_compared_by_single_causes(since_last, in_full):
    copd = "Chronic obstructive pulmonary disease"
    moves = [result(each, "attributable_burden.number")["largest_absolute"] for each in (since_last, in_full)]
    assert [by_country(each, "Smoking", copd).get("Peru") for each in moves] == [None, (250, 500)]
    assert (since_last["compared"], in_full["compared"]) == ("headlines", "every cell")
    assert "Single sexes, ages and causes" in since_last["not_compared"][0]
    assert "tmrel" in in_full["not_compared"][0]


def test_files_settings_and_warnings(study, since_last):
    files = {each["new"]["input_table"]: each for each in since_last["inputs"]}
    assert {table: each["change"] for table, each in files.items()} == {
        "burden": "changed",
        "exposure": "changed",
        "pafs": "renamed",
        "population": "used otherwise",
    }
    old, new = files["burden"]["old"], files["burden"]["new"]
    assert new["sha256"] == hashlib.sha256((study / "inputs" / "burden.csv").read_bytes()).hexdigest()
    counts = [
        (each["row_count"], each["rows_used"], sum(each["rows_set_aside"].values())) for each in (old, new)
    ]
    assert counts == [(5, 5, 0), (6, 5, 1)]
    assert since_last["settings"] == [{"key": "seed", "old": 1, "new": 2}]
    assert since_last["versions"] == since_last["models"] == since_last["warnings"]["came"] == []
    assert any("Dust" in message for message in since_last["warnings"]["went"])


def test_any_two_runs_in_either_order_and_a_failed_one(study, diff):
    back = diff(study, "--from", 3, "--to", 1, "--top", 100)
    assert by_country(result(back, "attributable_burden.number")["largest_absolute"], "Smoking")["Peru"] == (
        500,
        250,
    )
    assert any("Dust" in message for message in back["warnings"]["came"])
    failed = diff(study, "--to", 2)
    assert (failed["old"]["run_id"], failed["compared"], failed["results_differ"]) == (1, "nothing", None)
    assert "build 2 failed" in failed["not_compared"][0]
    assert (failed["inputs"][0]["new"]["row_count"], failed["inputs"][0]["new"]["rows_used"]) == (1, None)


def test_it_says_plainly_what_moved_and_when_nothing_did(study):
    shown = " ".join(run_main("diff", study, "--top", 50).stdout.split())
    for words in (
        "from SIMULATED data",
        "renamed: inputs/pafs.csv -> inputs/pafs/smoking.csv (pafs)",
        "rows 5 -> 6; used 5",
        "seed: 1 -> 2",
        "Peru Smoking 250 500 +250 (+100%)",
        "No change in: the study's own models, software.",
        "Not compared Single sexes",
    ):
        assert words in shown
    same = run_main("diff", study / "first.duckdb", study, "--to", 1).stdout
    assert "No change in: inputs, settings, the study's own models, software, warnings." in same
    assert "Nothing moved" in same
    failed = run_main("diff", study, "--to", 2).stdout
    assert ("No results were compared" in failed, "Nothing moved" in failed) == (True, False)


def test_bad_use_gives_status_2(study, tmp_path):
    duckdb.connect(tmp_path / "other.duckdb").close()
    for arguments, words in {
        (study, "--from", 9): "it has no build 9",
        (study / "first.duckdb",): "no build succeeded before build 1",
        (study, 1): "use --from and --to",
        (tmp_path,): "there is no warehouse here yet",
        (study, tmp_path / "other.duckdb"): "no warehouse of burdenhouse's",
        (study, study / "inputs" / "burden.csv"): "no warehouse of burdenhouse's",
    }.items():
        ended = run_main("diff", *arguments)
        assert (ended.returncode, ended.stdout, words in ended.stderr) == (2, "", True), ended.stderr


def test_an_analyst_can_query_the_headlines(study):
    kept = query(
        study,
        "select run_id, mart, val, is_current from audit.headline_results where location = 'Peru'"
        " and is_simulated and (mart = 'burden' or (risk = 'Dust' and metric in ('number', 'val')))"
        " order by all",
    )
    assert kept.values.tolist() == [
        [run_id, mart, pytest.approx(val), run_id == 3]
        for run_id, deaths in ((1, 1000), (3, 2000))
        for mart, val in (("attributable_burden", 0.2 * deaths), ("burden", deaths), ("exposure", 0.25))
    ]


# Made-up rows for the marts that the study leaves empty. In the second build, `is_new` is true.
MADE_UP = """
    create or replace table marts.evidence_scores as
    select 'Dust' as risk, 'Asthma' as cause, if(is_new, 0.2, 0.1) as score, if(is_new, 3, 2) as stars,
        'nan'::double as beta from build;
    create or replace table marts.disease_estimates as
    select 'Asthma' as cause, 'Peru' as location, 2020 as year, sex, '5-9' as age, 'Prevalence' as measure,
        share * if(is_new and sex = 'Male', 3, 1) as val, 0 as lower, 1 as upper
    from build, (values ('Male', 0.1), ('Female', 0.3)) as shares (sex, share);
    drop table marts.avoidable_burden;
    create table marts.avoidable_burden as
    select 'A ban' as scenario, location, 2020 as year, 'Both' as sex, 'All ages' as age, 'Dust' as risk,
        'All causes' as cause, measure, if(is_new, new, old) as number, 1 as number_lower,
        if(is_new and location = 'Chile', 9, 8) as number_upper,
        if(is_new = (location = 'Kenya'), 'ages', null) as lacks,
        0 as cause_level, 0 as risk_level, null::double as paf, paf as paf_lower, paf as paf_upper,
        paf as rate_per_100k, paf as rate_per_100k_lower, paf as rate_per_100k_upper
    from build, (values
        ('Peru', 'Deaths', 20, 21), ('Peru', 'DALYs', 1000, 2000), ('Nepal', 'DALYs', 1000, 1500),
        ('Chile', 'Deaths', 5, 5), ('Kenya', 'Deaths', 5, 5.000001)
    ) as numbers (location, measure, old, new);
"""


@pytest.fixture(scope="module")
def made_up(study, tmp_path_factory):
    """Builds 1 and 3 with the made-up rows, other models and another version of DuckDB."""
    path = shutil.copyfile(
        study / "warehouse.duckdb", tmp_path_factory.mktemp("made_up") / "warehouse.duckdb"
    )
    with duckdb.connect(path) as connection:
        connection.execute("""
            delete from history.headline_results;
            insert into history.model_files values (1, 'models/a.sql', 'aa'), (3, 'models/a.sql', 'ab');
            update history.runs set versions = json_merge_patch(versions, '{"duckdb": "1.0"}')
            where run_id = 1;
        """)
        for run_id in (1, 3):
            connection.execute(f"create or replace temp table build as select {run_id} = 3 as is_new")
            connection.execute(MADE_UP)
            headlines.keep(connection, run_id)
    return path


def test_scores_diseases_scenarios_intervals_models_and_versions(made_up, diff):
    found = diff(made_up, "--top", 2)

    def moves(name, kind="largest_absolute"):
        return [(row["old"]["val"], row["new"]["val"]) for row in result(found, name)[kind]]

    assert (moves("evidence_scores.score"), moves("evidence_scores.stars")) == ([(0.1, 0.2)], [(2, 3)])
    assert moves("disease_estimates.val") == [(0.2, 0.3)]
    # Deaths get a turn, though two moves of DALYs are larger.
    assert moves("avoidable_burden.number") == [(1000, 2000), (20, 21)]
    assert moves("avoidable_burden.number", "largest_relative") == [(1000, 2000), (1000, 1500)]
    avoidable = result(found, "avoidable_burden.number")
    assert {kind: count for kind, count in avoidable["counts"].items() if count} == {
        "moved": 3,
        "interval_moved": 1,
        "became_complete": 4,
        "became_incomplete": 1,
    }
    (wider,) = avoidable["interval_moved"]
    assert (wider["location"], wider["old"]["upper"], wider["new"]["upper"]) == ("Chile", 8, 9)
    assert not any(result(found, "attributable_burden.number")["counts"].values())
    assert [(each["change"], each["new"]["path"]) for each in found["models"]] == [
        ("changed", "models/a.sql")
    ]
    assert found["versions"] == [{"key": "duckdb", "old": "1.0", "new": duckdb.__version__}]
    shown = " ".join(run_main("diff", made_up).stdout.split())
    assert "5 (1 to 8) 5 (1 to 9)" in shown
    assert "disease_estimates.val (averaged over sex, age)" in shown


def test_a_mart_that_one_warehouse_lacks_is_named_as_not_compared(study, diff, tmp_path):
    path = shutil.copyfile(study / "warehouse.duckdb", tmp_path / "copy.duckdb")
    with duckdb.connect(path) as connection:
        connection.execute("drop view marts.burden")
    found = diff(study, path)
    assert (found["results_differ"], found["not_compared"][0].startswith("marts.burden: ")) == (False, True)


def test_files_are_paired_by_path_and_then_by_hash():
    def files(*texts):
        return [dict(zip(("path", "sha256", "rows"), text, strict=True)) for text in texts]

    olds, news = files("a10", "b20", "c30", "d40", "e50"), files("a10", "b90", "x30", "y30", "e51")
    changes = inputs._changes(olds, news, lambda old, new: old["rows"] != new["rows"])
    assert {
        (each["change"], *(each[side] and each[side]["path"] for side in ("old", "new"))) for each in changes
    } == {
        ("changed", "b", "b"),
        ("renamed", "c", "x"),
        ("removed", "d", None),
        ("added", None, "y"),
        ("used otherwise", "e", "e"),
    }


def test_settings_are_dotted_keys_and_entries_go_by_their_names():
    ban, tax = {"name": "Ban", "rules": [{"risk": "Dust", "scale": 0}]}, {"name": "Tax"}
    milder = {"name": "Ban", "rules": [{"risk": "Dust", "scale": 0.5}]}
    old = {
        "years": [2019],
        "sources": {"a": {"url": None}},
        "scenarios": [ban],
        "evidence": [{}, {"risk": "A"}],
    }
    new = {
        "years": [],
        "sources": {"a": {"url": "b"}},
        "scenarios": [tax, milder],
        "evidence": [{"risk": "A"}, {}],
    }
    assert [tuple(each.values()) for each in settings.changes(old, new)] == [
        ("years", [2019], []),
        ("sources.a.url", None, "b"),
        ("scenarios[Tax]", None, tax),
        ("scenarios[Ban].rules[Dust].scale", 0, 0.5),
        ("evidence (order)", ["all", "A"], ["A", "all"]),
    ]
