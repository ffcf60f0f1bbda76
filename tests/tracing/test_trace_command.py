"""`burdenhouse trace`, on the unchanged copy of the generic study."""

import hashlib
import json
import re
import shutil

import duckdb
import pytest

from burdenhouse.trace import wording
from burdenhouse.trace.text import as_text
from projection.stationary_study import build_once as stationary
from shared_builds import all_risks
from support import run_main
from tracing.copied_studies import built_copies

CELL = ["location=town NO0", "sex=male", "age=60+", "cause=Heart no0"]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return built_copies(tmp_path_factory)[0].folder


@pytest.fixture(scope="module")
def traced(folder):
    return json.loads(run_main("trace", folder, *CELL, "risk=Body no0", "--json").stdout)


def test_json_names_exactly_the_rows_of_a_number(folder, traced):
    def lines(source):
        text = (folder / source["path"]).read_text().splitlines()
        return [text[row - 1] for first, last in source["rows"] for row in range(first, last + 1)]

    found = {}
    for source in traced["sources"]:
        if source["chain"] != "hierarchies and names":
            found.setdefault((source["chain"], source["role"]), []).extend(lines(source))
    assert {key: sorted(line.replace(" no0", "") for line in rows) for key, rows in found.items()} == {
        ("burden", "estimate"): ["Town,2020,Male,60+,Heart,Deaths,Number,260"],
        ("total burden", "denominator"): ["Town,2020,Male,60+,Heart,Deaths,Number,260"],
        ("population", "rate"): ["Town,2020,Male,60+,20000.0"],
        ("PAF > exposure", "estimate"): ["Pressure,Town,,Male,60+,,,15,141", "Weight,Town,2020,,,,,,27"],
        ("PAF > ensemble weights", "estimate"): ["Pressure,Male,gamma,0.6", "Pressure,Male,lognormal,0.4"],
        ("PAF > relative risk", "estimate"): [
            "Pressure,Heart,,60+,,,10,1.5",
            *("Weight,Heart,,,,20,,1", "Weight,Heart,,,,25,,1.2", "Weight,Heart,,,,30,,1.7"),
        ],
        ("PAF > TMREL", "estimate"): ["Pressure,,105,115", "Weight,,21,23"],
        ("mediation", "estimate"): ["Weight,Pressure,Heart,0.3"],
    }


def test_json_has_the_values_the_hashes_and_the_settings(folder, traced):
    values = {
        (each["chain"], each["subject"]): [value["val"] for value in each["values"]]
        for each in traced["values"]
    }
    assert values["PAF > exposure", "Weight no0"] == [27]
    assert values["PAF > TMREL", "Weight no0"] == [22]
    assert values["mediation", "Pressure no0"] == [0.3]
    # The curve is 1.4 at 27, and 1.08 at 22.
    assert {each["risk"]: each["paf"] for each in traced["risks"]}["Weight no0"] == pytest.approx(
        1 - 1.08 / 1.4
    )
    for file in traced["files"]:
        assert file["sha256"] == hashlib.sha256((folder / file["path"]).read_bytes()).hexdigest()
    assert traced["settings"] == {"draws": 0, "seed": 1, "years": None, "built_in_relative_risks": True}


def test_a_rule_is_shown_only_where_it_bears(tmp_path_factory, folder):
    copies = built_copies(tmp_path_factory)[1].values()
    number = next(copy.number for copy in copies if copy.study == "minimum")
    shown = run_main("trace", folder, "tmrel", f"risk=Weight no{number}", "sex=Male", "age=60+").stdout
    assert shown.count("tmrel_from_minimum") == 1
    assert f'tmrel_from_minimum: {{"risk": "Weight no{number}", "measure": "Deaths"' in shown
    assert "all places' burden, which weights them" in shown


def test_a_fit_is_traced_to_its_studies_and_their_settings(tmp_path_factory, folder):
    number = next(copy.number for copy in built_copies(tmp_path_factory)[1].values() if copy.study == "ages")
    shown = run_main("trace", folder, "evidence_scores", f"risk=Smoke no{number}").stdout
    assert re.search(
        r"├─ fitted beta 0\.\d+\n├─ studies\n│  ├─ inputs/relative_risk_studies/same.csv, rows", shown
    )
    assert '"reference_age": 55' in shown and '\\"' not in shown


def test_a_projected_exposure_has_its_own_year_and_newborns_their_days(tmp_path_factory):
    keys = ["scenario=same", "risk=Damp", "location=Nepal", "year=2022", "sex=Male", "age=0-27 days"]
    shown = run_main("trace", stationary(tmp_path_factory).folder, "scenario_exposure", *keys).stdout
    assert "├─ exposure in the scenario: 0.25\n" in shown


def test_the_tree_follows_the_method_down_to_rows(traced):
    lines = re.sub(r"rows? [-\d, ]+\d|row \d", "rows", as_text(traced, is_unfolded=False)).splitlines()
    start = lines.index("It rests on")
    # The PAF is 1 - 1.08 / 1.4, of 260 deaths.
    weight = lines.index("├─ Weight no0: 59.43, PAF 0.2286")
    assert lines[start + 1 : start + 3] == ["├─ burden: 260", "│  └─ inputs/burden/same.csv, rows"]
    assert lines[weight + 1 : weight + 13] == [
        "│  ├─ exposure: 27",
        "│  │  └─ inputs/exposure/same.csv, rows",
        "│  ├─ relative risk",
        "│  │  ├─ 1 at a level of 20",
        "│  │  ├─ 1.2 at a level of 25",
        "│  │  ├─ 1.7 at a level of 30",
        "│  │  └─ inputs/relative_risks/same.csv, rows",
        "│  ├─ TMREL: 22 (21 to 23)",
        "│  │  └─ inputs/tmrel/same.csv, rows",
        "│  └─ mediation",
        "│     └─ Pressure no0: mediation factor 0.3",
        "│        └─ inputs/mediation/same.csv, rows",
    ]
    assert {"├─ population: 20,000 [for the rate]", "└─ total burden [for the PAF's denominator]"} <= set(
        lines
    )
    assert {"│  ├─ exposure: 141 with SD 15", "│  ├─ relative risk: 1.5 per 10"} <= set(lines)
    assert "SIMULATED" not in "".join(lines)


def test_a_simulated_total_of_many_risks_says_so_and_is_folded(tmp_path_factory):
    built = all_risks(tmp_path_factory)
    keys = ["location=IND", "sex=Male", "age=60-64", "risk=Dietary risks"]
    traced = json.loads(run_main("trace", built.folder, *keys, "--json").stdout)
    folded, unfolded = (as_text(traced, is_unfolded).splitlines() for is_unfolded in (False, True))
    assert folded[0].endswith(": India, 2019, Male, 60-64, Dietary risks, All causes, Deaths")
    assert folded[1].endswith("from SIMULATED data")
    assert "  Simulated by burdenhouse; not real data. [SIMULATED; MIT]" in folded
    tree = [line for line in folded if line[:1] in ("├", "│", "└")]
    assert len(tree) < 20
    assert f"├─ and {len(traced['risks']) - 10} more risks" in tree
    for risk in traced["risks"]:
        assert any(line.startswith(f"├─ {risk['risk']}: ") for line in unfolded)
    assert not re.search(r"and [\d,]+ more|\b(int|stg)_|\w_id\b", "\n".join(unfolded))


@pytest.mark.parametrize(
    ("ranges", "folded", "unfolded"),
    [
        ([[7, 7], [7, 7]], "row 7", "row 7"),
        ([[5, 9], [2, 6], [6, 7], [10, 10]], "rows 2-10", "rows 2-10"),
        ([[n, n] for n in (2, 4, 6, 8)] + [[10, 12]], "rows 2, 4, 6, 8 and 3 more", "rows 2, 4, 6, 8, 10-12"),
    ],
)
def test_ranges_of_rows_are_joined_and_counted(ranges, folded, unfolded):
    assert [wording.rows(ranges, (), is_unfolded) for is_unfolded in (False, True)] == [folded, unfolded]


def test_a_long_path_is_shortened_only_if_its_name_is_its_own():
    far = "../" * 20
    paths = [f"{far}a/deaths.csv", f"{far}b/deaths.csv", f"{far}people.csv", "inputs/tmrel.csv"]
    assert list(wording.short_names(paths).values()) == [*paths[:2], "people.csv", "inputs/tmrel.csv"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["burdn"], "'burdn' is not a mart that can be traced. Nearest known: 'burden'"),
        (["location=Town no0", "Smoke"], "'Smoke' is not KEY=VALUE"),
        (["year=2020", "year=2010"], "year is given twice"),
        (["burden", "sexe=Male"], "has no column 'sexe'. Nearest known: 'sex'"),
        (["life_tables"], "marts.life_tables is empty in this study"),
        (["burden", "location=PER"], "has no row with location='Peru'"),
        (
            ["burden", "location=Town no0", "cause=Haert no0"],
            "beside location='Town no0'. Nearest known: 'Heart no0'",
        ),
        (["burden", "location=Town no0", "year=soon"], "year: '2020'"),
        (["burden", "location=Town no0", "age=60+"], "sex: 'Female', 'Male'\n  Say which, such as: sex="),
    ],
)
def test_keys_that_pick_no_one_row_say_what_there_is(folder, arguments, message):
    ended = run_main("trace", folder, *arguments)
    assert (ended.returncode, ended.stdout) == (2, "")
    assert message in ended.stderr


@pytest.fixture(scope="module")
def plain_client(folder, tmp_path_factory):
    """On a copy under another name, with none of our Python."""
    copy = shutil.copy(folder / "warehouse.duckdb", tmp_path_factory.mktemp("moved") / "other.duckdb")
    with duckdb.connect(copy, read_only=True) as connection:
        yield connection


def test_the_macros_work_in_any_client_and_are_described(plain_client):
    listed = "select input_table from audit.sources_of('mediation', $$risk = 'Weight no0' -- a remark$$)"
    assert plain_client.sql(f"{listed} where chain = 'mediation'").fetchall() == [("mediation",)]
    described = (
        "select function_name from duckdb_functions() where schema_name = 'audit' and len(comment) > 50"
    )
    assert sorted(plain_client.sql(described).fetchall()) == [
        ("estimates_using",),
        ("sources_of",),
        ("values_behind",),
    ]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("sources_of('risk_catalogue', 'true')", "risk_catalogue is not a mart that can be traced"),
        ("sources_of('mediation', 'val > 1')", "No row of the mart meets the condition"),
        ("sources_of('projected_burden', 'true')", "No row of the mart meets the condition"),
        ("values_behind('mediation', 'val > 1')", "No row of the mart meets the condition"),
        ("estimates_using('mediation', 'o''clock.csv')", "no such file or row"),
        ("estimates_using('mediation', 'inputs/mediation/same.csv', 9999)", "no such file or row"),
    ],
)
def test_a_mistake_in_sql_is_an_error_and_not_an_empty_answer(plain_client, call, message):
    with pytest.raises(duckdb.InvalidInputException, match=message):
        plain_client.sql(f"select count(*) from audit.{call}").fetchall()
