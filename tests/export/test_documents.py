"""The bibliography and the GATHER checklist, of simulated studies."""

import hashlib
import re

import pandas as pd
import pytest

import random_study
from burdenhouse.export import bibliography
from export.exported import export
from report.reader import altered
from shared_builds import UNSURVEYED, clean_stoves, drawn_demo

CITATION = "Ministry_of *Health* & Co | 100% {draft <b>\\ #1"
CITED = f"""
    update history.sources set citation = '{CITATION}', url = 'https://example.org/a_b?c={{', licence = 'CC0'
    where input_table = 'exposure';
    update history.runs set study = '@misc{{x,' || chr(10) || '# y'
"""


def documents(study, folder):
    ran = export(study, folder, "bibliography", "gather")
    texts = {path.name: path.read_text("utf-8") for path in folder.iterdir()}
    numbered = re.split(r"^### (\d+)\. .*", texts["gather.md"], flags=re.MULTILINE)
    return texts | dict(zip(map(int, numbered[1::2]), numbered[2::2], strict=True)) | {"notes": ran.stderr}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return random_study.built_by_dbt(tmp_path_factory)


@pytest.fixture(scope="module")
def plain(built, tmp_path_factory):
    return documents(altered(built, tmp_path_factory.mktemp("cited"), CITED), tmp_path_factory.mktemp("out"))


def test_the_bibliography_has_each_file_and_only_the_seeds_and_methods_in_use(built, plain):
    text = plain["bibliography.md"]
    for path in (built.folder / "inputs").iterdir():
        assert re.search(rf"inputs/{path.name}.*{hashlib.sha256(path.read_bytes()).hexdigest()}", text)
    assert "No citation is given" in text and "inputs/burden.csv" in plain["notes"]
    assert "inputs/exposure.csv" not in plain["notes"] and "SIMULATED" not in text
    # It has blood pressure and BMI, and so TMRELs and mediation; its own relative risks; and no PAF of 1.
    seeds = set(re.findall(r"`seeds/(\w+)\.csv`", text))
    assert {"tmrels", "mediation_factors", "standard_population", "locations"} <= seeds
    assert not {"pafs_of_one", "default_relative_risks", "sd_corrections"} & seeds
    assert "Lancet 2024; 403: 2162-2203" in text and "Zheng" not in text and "Kuhn" not in text


def test_the_check_that_widens_the_search_for_seeds_is_still_there(built):
    (name,) = re.findall(r"name = '(\w+)'", bibliography._ALL_RISKS)
    assert name in set(built.query("select name from audit.checks").name)


def test_the_users_text_stays_text(plain):
    assert r"Ministry_of \*Health\* \& Co \| 100% {draft \<b\>\\ #1" in plain["bibliography.md"]
    assert len({len(re.findall(r"(?<!\\)\|", line)) for line in plain[5].splitlines() if "|" in line}) == 1
    heading, *entries = plain["bibliography.bib"].split("\n\n")
    assert "@" not in heading and all(line.startswith("%") for line in heading.splitlines())
    title = r"Ministry\_of *Health* \& Co | 100\% \textbraceleft{}draft <b>\textbackslash{} \#1"
    assert f"title = {{{{{title}}}}},\n  url = {{https://example.org/a_b?c=%7B}}" in entries[0]
    keys = [re.match(r"@\w+\{(\w+),\n", entry)[1] for entry in entries]
    assert len(set(keys)) == len(keys) and {"gbd2021risks", "builtin_tmrels", "burdenhouse"} < set(keys)
    assert all(entry.count("{") == entry.count("}") for entry in entries)


def test_the_checklist_has_18_items_and_says_which_are_the_analysts(plain):
    assert [key for key in plain if isinstance(key, int)] == list(range(1, 19))
    assert [item for item in range(1, 19) if "YOU MUST WRITE" not in plain[item]] == [9]
    assert plain[2].strip().startswith("**YOU MUST WRITE:** Each funder.")


def test_the_checklist_counts_what_the_inputs_hold(plain):
    tables = random_study.tables()
    assert "Places: France; India; Italy; Nepal; Sweden." in plain[1] and "Years: 2010; 2019." in plain[1]
    assert "Ages: 0-14; 15-49; 50-69; 70+." in plain[1]
    assert f"of its {sum(map(len, tables.values())):,} input rows" in plain[4]
    assert (
        "| inputs/population.csv | population | NOT GIVEN | 80 | 5 | 2010-2019 | Female, Male | 0 and over |"
        in plain[5]
    )
    assert "40 stratified draws" in plain[13] and "seed 7" in plain[13]
    # Only ozone has no interval. Its rows hold for 5 places, 2 years, 2 sexes and 4 ages.
    assert re.search(r"\| exposure \| \d+ \| 80 \|", plain[13])
    assert f"| burden | {len(tables['burden'])} | 0 |" in plain[13]
    assert "| supplied PAFs | 1 | 0 |" in plain[13]
    assert "fitted" not in plain[9] and "mediation" in plain[9]


@pytest.fixture
def no_seeds(monkeypatch):
    """Tracing them is most of an export's time."""
    monkeypatch.setattr(bibliography, "_WIDEST_ROWS", {})


def test_fits_and_gaps_reach_the_checklist(tmp_path_factory, tmp_path, no_seeds):
    demo = drawn_demo(tmp_path_factory)
    found = documents(demo.folder, tmp_path)
    assert all(
        "SIMULATED" in found[name][:200] for name in ("gather.md", "bibliography.md", "bibliography.bib")
    )
    assert "Burden of Proof" in found["bibliography.md"] and "zheng2022proof" in found["bibliography.bib"]
    studies = pd.read_csv(demo.folder / "inputs" / "relative_risk_studies.csv")
    fruit = studies[studies.risk == "Diet low in fruits"]
    assert f"| log_linear | {fruit.study_id.nunique()} | {len(fruit)} |" in found[11]
    assert "trimmed by the fit" in found[4] and "| daily | logit |" in found[6] and "held out" in found[12]
    assert UNSURVEYED == "NPL" and "no data of their own: Nepal." in found[18]
    assert found[18].count("\n- ") == len(demo.result.warnings) > 0


def test_central_values_do_not_meet_the_item_on_intervals(tmp_path_factory, tmp_path, no_seeds):
    found = documents(clean_stoves(tmp_path_factory).folder, tmp_path)
    assert "does not meet the item" in found[16] and "None was accounted for" in found[13]
    assert "Kuhn R" in found["bibliography.md"] and "projected" in found[9]
