"""The simulated studies are what they claim to be, and the demo's truth is right."""

import subprocess
import sys
from itertools import product

import numpy as np
import pandas as pd
import pytest
import yaml
from scipy import stats

from burdenhouse.examples import exposure, grid, plans, relative_risks, write_example
from burdenhouse.examples.densities import family
from burdenhouse.examples.risks import form_of
from burdenhouse.examples.truth import true_burden
from burdenhouse.project import ROOT, read_seed
from support import SHARED, needs_real_data

NAMES = ("demo", "world", "full")
PARTICULATES = "Particulate matter pollution"
AMBIENT = "Ambient particulate matter pollution"
HOUSEHOLD = "Household air pollution from solid fuels"
HEART = "Ischemic heart disease"
AGES = [f"{start}-{start + 4}" for start in range(0, 95, 5)] + ["95+"]
CELL = ["location", "year", "sex", "age"]


def read_inputs(folder):
    """With the true exposure of the risks that are given as surveys."""
    tables = {path.stem: pd.read_csv(path) for path in (folder / "inputs").glob("*.csv")}
    surveyed = map(pd.read_csv, folder.glob("true_exposure.csv"))
    tables.pop("survey_microdata", None)
    return tables | {"exposure": pd.concat([tables["exposure"], *surveyed], ignore_index=True)}


def pairs_in(table):
    return set(zip(table["risk"], table["cause"], strict=True))


def seed_pairs(name):
    return pairs_in(pd.DataFrame(read_seed(name)))


def band(label):
    if pd.isna(label):
        return 0, 125
    first, _, last = label.removesuffix("+").partition("-")
    return int(first), int(last) + 1 if last else 125


def groups_covered(rows):
    """The (sex, five-year age) groups that rows with blank or wide sexes and ages apply to."""
    return {
        (sex, age)
        for own_sex, own_age in rows[["sex", "age"]].drop_duplicates().itertuples(index=False)
        for sex, age in product(("Male", "Female"), AGES)
        if (pd.isna(own_sex) or own_sex == sex) and band(own_age)[0] <= band(age)[0] < band(own_age)[1]
    }


def split_particulates(pairs):
    return {
        (part, cause)
        for risk, cause in pairs
        for part in ((AMBIENT, HOUSEHOLD) if risk == PARTICULATES else (risk,))
    }


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    root = tmp_path_factory.mktemp("examples")
    write_example("demo", root / "demo", years=[2019])
    write_example("world", root / "world", places=2)
    write_example("full", root / "full", places=2)
    return root


@pytest.fixture(scope="module")
def studies(folders):
    return {name: read_inputs(folders / name) for name in NAMES}


@pytest.fixture(params=NAMES)
def study(request, studies):
    return studies[request.param]


@pytest.mark.parametrize("name", NAMES)
def test_a_study_says_it_is_simulated_and_lists_its_files(folders, name):
    settings = yaml.safe_load((folders / name / "study.yml").read_text())
    assert "simulated" in settings["name"]
    assert "simulated" in (folders / name / "README.md").read_text()
    assert all(settings["sources"][entry["source"]]["simulated"] for entry in settings["inputs"])
    listed = {folders / name / entry["path"] for entry in settings["inputs"]}
    assert listed == set((folders / name / "inputs").iterdir())


def test_rows_are_unique_and_inside_their_bounds(study):
    for name, table in study.items():
        assert not table.drop(columns=["val", "lower", "upper", "sd"], errors="ignore").duplicated().any(), (
            name
        )
        if {"val", "lower"} <= set(table):
            assert table.eval("0 < lower <= val <= upper").all(), name
    shares = study["exposure"].dropna(subset="category")
    assert shares.groupby(["risk", *CELL], dropna=False)["val"].sum().max() < 1


def test_burden_is_given_exactly_where_the_cause_can_occur(study):
    limits = {row["cause"]: row for row in read_seed("causes")}
    burden, expected = study["burden"], set()
    for cause, measure in product(burden["cause"].unique(), ("Deaths", "YLLs", "YLDs")):
        kind, row = "yld" if measure == "YLDs" else "yll", limits[cause]
        for sex, age in product([row["sex"]] if row["sex"] else ["Male", "Female"], AGES):
            start, end = row[f"{kind}_age_start"], row[f"{kind}_age_end"]
            if start and band(age)[1] > float(start) and band(age)[0] < float(end):
                expected.add((cause, measure, sex, age))
    places = burden.groupby(["cause", "measure", "sex", "age"]).size()
    assert set(places.index) == expected
    assert set(places) == {study["population"]["location"].nunique()}


def test_all_causes_exceeds_the_sum_of_the_rest(study):
    burden = study["burden"].set_index([*CELL, "measure"])
    total = burden.loc[burden["cause"] == "All causes", "val"]
    parts = burden.loc[burden["cause"] != "All causes", "val"].groupby(level=total.index.names).sum()
    assert (parts < total[parts.index]).all()
    assert set(burden["cause"]) & {row["parent"] for row in read_seed("causes")} == {"All causes"}


def test_every_pair_is_real_and_has_burden_exposure_and_a_tmrel(study):
    assert split_particulates(pairs_in(study["relative_risks"])) <= seed_pairs("risk_outcome_pairs")
    exposed = {risk: groups_covered(rows) for risk, rows in study["exposure"].groupby("risk")}
    occurs = {cause: groups_covered(rows) for cause, rows in study["burden"].groupby("cause")}
    has_tmrel = {row["risk"] for row in read_seed("tmrels")} | set(study["tmrel"]["risk"])
    for (risk, cause), rows in study["relative_risks"].groupby(["risk", "cause"]):
        applies = groups_covered(rows)
        assert applies & occurs[cause], (risk, cause)
        assert all(applies <= exposed[part] for part, _ in split_particulates([(risk, cause)])), risk
        assert risk in has_tmrel or rows["category"].notna().all(), risk


@pytest.mark.parametrize("year", [1900, 2100])
def test_curves_span_the_exposure_of_every_country_in_any_year(year):
    cells = grid.make_cells(grid.all_countries(), year)
    one_pair_each = {pair.risk: pair for pair in plans.full().pairs if pair.cause != "Cataract"}
    checked = 0
    for risk, pair in one_pair_each.items():
        if not hasattr(form_of(risk), "dose"):
            continue
        curve = next(relative_risks.relative_risks(pair))
        if "level" not in curve:
            continue
        rows = pd.concat(exposure.exposure(cells, AMBIENT if risk == PARTICULATES else risk))
        lowest, highest = (rows.get("level", rows[end]) for end in ("lower", "upper"))
        if "sd" in rows:
            spread = np.sqrt(np.log1p((rows["sd"] / rows["val"]) ** 2))
            lowest = lowest * stats.lognorm.ppf(0.001, spread, scale=np.exp(-(spread**2) / 2))
            highest = highest * stats.lognorm.ppf(0.999, spread, scale=np.exp(-(spread**2) / 2))
        if risk == PARTICULATES:
            highest = highest + next(exposure.exposure(cells, HOUSEHOLD))["level"].max()
        assert curve["level"].min() <= lowest.min() and highest.max() <= curve["level"].max(), risk
        checked += 1
    assert checked >= 15


def test_the_world_has_100_pairs_and_half_are_on_ensembles(studies):
    world = studies["world"]
    pairs, weights = pairs_in(world["relative_risks"]), world["ensemble_weights"].groupby("risk")["val"]
    assert len(pairs) == 100
    assert len({risk for risk, _ in pairs}) >= 20
    assert sum(risk in weights.groups for risk, _ in pairs) == 50
    assert set(weights.count()) == {12}
    assert weights.sum().to_numpy() == pytest.approx(1)


def test_the_full_study_reaches_every_pair(studies):
    full = studies["full"]
    present = set(full["exposure"]["risk"]) | set(full["pafs"]["risk"])
    whole = {(risk, cause) for risk, cause in seed_pairs("pafs_of_one") if risk in present}
    given = [split_particulates(pairs_in(full["relative_risks"])), pairs_in(full["pafs"]), whole]
    assert sorted(pair for part in given for pair in part) == sorted(seed_pairs("risk_outcome_pairs"))
    assert {cause for _, cause in seed_pairs("risk_outcome_pairs")} <= set(full["burden"]["cause"])


def test_the_demo_has_every_form(studies):
    demo = studies["demo"]
    filled = demo["exposure"][["category", "level", "sd"]].notna().drop_duplicates()
    assert len(filled) == 4  # categorical, banded, point and spread
    assert demo["relative_risks"][["category", "level", "per", "sex", "measure"]].notna().any().all()
    assert len(demo["pafs"]) and len(demo["ensemble_weights"])


def test_the_demos_death_rates_are_those_of_real_populations(studies):
    deaths = studies["demo"]["burden"].query("cause == 'All causes' and measure == 'Deaths'")
    people = studies["demo"]["population"].groupby("location")["val"].sum()
    assert len(people) == 6
    assert (1000 * deaths.groupby("location")["val"].sum() / people).between(5, 13).all()


def test_a_countrys_numbers_do_not_depend_on_the_other_places_and_years(studies, tmp_path):
    write_example("world", tmp_path, years=[2019, 2005], places=1)
    narrow = read_inputs(tmp_path)
    for name in ("population", "burden", "exposure"):
        assert set(narrow[name]["year"]) == {2005, 2019}
        pd.testing.assert_frame_equal(
            narrow[name].query("year == 2019").reset_index(drop=True),
            studies["world"][name].query("location == 'ARM'").reset_index(drop=True),
        )


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("wrld", {}, "Choose one of: demo, all-risks, clean-stoves, world, full"),
        ("demo", {"places": 7}, "from 1 to 6"),
        ("world", {"places": 0}, "from 1 to 204"),
        ("world", {"years": []}, "at least one year"),
    ],
)
def test_bad_options_are_refused_before_anything_is_written(tmp_path, name, options, message):
    with pytest.raises(ValueError, match=message):
        write_example(name, tmp_path, **options)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("module", "unwanted"), [("examples", "pandas"), ("examples.truth", "burdenhouse.methods")]
)
def test_imports_stay_apart(module, unwanted):
    script = f"import sys, burdenhouse.{module}; print({unwanted!r} in sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT / "src", text=True)
    assert printed.strip() == "False"


@pytest.mark.parametrize("name", [name for name in exposure.FAMILIES if name != "exponential"])
def test_each_family_of_the_truth_has_the_mean_and_sd_asked_for(name):
    mean, sd, low, high = np.array([[130.0], [18.0], [84.0], [197.0]])
    member = family(name, mean, sd, low, high)
    assert member.mean() == pytest.approx(high - mean if name == "mirrored gamma" else mean)
    assert member.std() == pytest.approx(sd)


def test_the_truth_matches_a_hand_calculation():
    place = {"location": "FRA", "year": 2019}
    burden = [{"measure": "YLLs", "val": 1000}, {"measure": "YLDs", "val": 100}]
    exposures = [
        {"risk": "Smoking", "category": "current", "val": 0.25},
        {"risk": "Low physical activity", "category": "low", "level": 2000, "val": 0.5},
        {"risk": "Low physical activity", "category": "high", "level": 7000, "val": 0.2},
        {"risk": "High systolic blood pressure", "val": 130},
        {"risk": AMBIENT, "val": 25},
        {"risk": HOUSEHOLD, "category": "wood", "level": 150, "val": 0.5},
    ]
    effects = [
        {"risk": "Smoking", "measure": "mortality", "category": "current", "val": 5},
        {"risk": "Smoking", "measure": "morbidity", "category": "current", "val": 2},
        {"risk": "Low physical activity", "level": 0, "val": 1},
        {"risk": "Low physical activity", "level": 8000, "val": 0.2},
        {"risk": "High systolic blood pressure", "age": "25+", "per": 10, "val": 2},
        {"risk": "High systolic blood pressure", "age": "0-24", "per": 10, "val": 9},
        {"risk": PARTICULATES, "level": 10, "val": 1},
        {"risk": PARTICULATES, "level": 110, "val": 2},
    ]
    tables = {
        "burden": pd.DataFrame(burden).assign(**place, sex="Male", age="60-64", cause=HEART),
        "exposure": pd.DataFrame(exposures).assign(**place),
        "relative_risks": pd.DataFrame(effects).assign(cause=HEART),
        "pafs": pd.DataFrame([{"risk": "Low temperature", "cause": HEART, "val": 0.1, **place}]),
    }
    particulates = 1 - 1 / (0.5 * 1.15 + 0.5 * 2)
    assert true_burden(tables).query("measure == 'DALYs'").set_index("risk")[
        "number"
    ].to_dict() == pytest.approx(
        {
            "Smoking": 1000 * (1 - 1 / 2) + 100 * (1 - 1 / 1.25),
            "Low physical activity": 1100 * (1 - 1 / (0.5 * 0.8 / 0.6 + 0.5)),  # TMREL 4000
            "High systolic blood pressure": 1100 * (1 - 1 / 2**2),  # TMREL 110
            AMBIENT: 1100 * particulates * 25 / 100,
            HOUSEHOLD: 1100 * particulates * 75 / 100,
            "Low temperature": 110,
        }
    )


def test_the_demos_truth_has_each_pair_and_a_paf_of_one(folders, studies):
    truth, demo = pd.read_csv(folders / "demo" / "truth.csv"), studies["demo"]
    whole = ("High systolic blood pressure", "Hypertensive heart disease")
    assert pairs_in(truth) == split_particulates(pairs_in(demo["relative_risks"])) | pairs_in(
        demo["pafs"]
    ) | {whole}
    assert (truth["number"] > 0).all()
    attributed = truth.query("risk == @whole[0] and cause == @whole[1] and measure == 'Deaths'")["number"]
    deaths = demo["burden"].query("cause == @whole[1] and measure == 'Deaths'")["val"]
    assert attributed.sum() == pytest.approx(deaths.sum())


@needs_real_data
def test_the_truth_matches_a_separate_calculation_on_real_ensembles():
    folder = SHARED / "studies" / "saudi_2015"
    tables = read_inputs(folder)
    tables["relative_risks"] = pd.read_csv(folder / "inputs" / "relative_risks" / "metabolic.csv")
    tables["exposure"] = tables["exposure"].dropna(subset="sd").assign(year=2015)
    tables["exposure"]["age"] = tables["exposure"]["age"].str.replace("plus", "+")
    burden = pd.read_csv(SHARED / "data" / "burden" / "IHME-GBD_2019_DATA-444f248b-1.csv")
    burden = burden.query("year == 2015 and measure == 'Deaths' and metric == 'Number' and sex != 'Both'")
    burden = burden.assign(location="SAU", age=burden["age"].str.removesuffix(" years"))
    tables["burden"] = burden[burden["age"].isin(AGES)]
    reference = pd.read_csv(folder / "expected" / "reference.csv")
    both = true_burden(tables).merge(reference, on=["risk", "cause", "measure"], suffixes=("", "_reference"))
    assert len(both) >= 4
    assert both["number"].to_numpy() == pytest.approx(both["number_reference"].to_numpy(), rel=1e-4)
