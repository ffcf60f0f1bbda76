"""The field's real downloads load with at most `columns` and `constants`, and agree with pandas' reading."""

import zipfile

import duckdb
import pandas as pd
import pytest
import yaml

from burdenhouse.intake.loader import load_inputs
from burdenhouse.intake.raw_tables import ROWS_PER_SOURCE
from burdenhouse.study import open_study
from support import SHARED, needs_real_data, write_study

pytestmark = needs_real_data
DATA = SHARED / "data"
SMOKERS = {"risk": "Smoking", "category": "smoker", "unit": "%"}
TOBACCO = "exposure/IHME_GLOBAL_TOBACCO_PREVALENCE_1980_2012_BOTH_SEXES.csv"
SDI = "covariates/GBD2021SDI_1950_2021.csv"
HIERARCHIES = "reference/IHME_GBD_2021_HIERARCHIES_Y2024M05D16.XLSX"
UNTIDY = "burden/ISO_GBD2019_basemortal_country_2019.csv"
NO_TABLE = "exposure/unep_pm25_coords.json.bak"
# Each file's header of values, its `columns` and its `constants`.
ENTRIES = {
    SDI: ("SDI", {"val": "SDI"}, {"covariate": "sdi"}),
    TOBACCO: ("Smoking Prevalence (%) {year}", {"age_start": "Age"}, SMOKERS),
    "exposure/access-to-clean-fuels-and-technologies-for-cooking.csv": (
        "Indicator",
        {"val": "Indicator"},
        {"risk": "Household air pollution", "category": "clean fuel", "unit": "%"},
    ),
    "exposure/bp_data6.csv": ("Mean", {"age": "Age.group", "sd": "stdev"}, {"risk": "SBP"}),
    "exposure/ksa_tobacco_data.csv": ("Proportion", {"val": "Proportion"}, {"risk": "Smoking"}),
    "exposure/oecd_daily_smokers.csv": ("Value", {}, SMOKERS | {"age": "15+"}),
    "exposure/owid_ozone_soga.csv": ("Ozone concentration-StateofGlobalAir", {}, {"risk": "Ozone"}),
    "exposure/pm25-air-pollution.csv": ("PM2.5 air pollution µg/m³", {}, {"risk": "Ambient PM2.5"}),
    "exposure/who_gho_NCD_BMI_MEAN.csv": ("Numeric", {}, {"risk": "BMI"}),
}
FILES = [
    f"{table}/{path.name}"
    for table in ("burden", "population", "exposure", "covariates")
    for path in sorted(DATA.glob(f"{table}/*"))
    if f"{table}/{path.name}" not in (UNTIDY, NO_TABLE)
]


def load(folder, entries):
    study = open_study(write_study(folder, yaml.safe_dump({"inputs": entries})))
    connection = duckdb.connect()
    return load_inputs(study, {file.path: "" for file in study.files}, connection), connection


def entry(name, columns=None, constants=None, table=None):
    changes = {"columns": columns or {}, "constants": constants or {}}
    return {"table": table or name.split("/")[0], "path": str(DATA / name), **changes}


@pytest.fixture(scope="module")
def loaded(tmp_path_factory):
    entries = [entry(name, *ENTRIES.get(name, ())[1:]) for name in FILES]
    intake, connection = load(tmp_path_factory.mktemp("real"), entries)
    with connection:
        yield intake, connection


def rows_of(loaded, name, table=None):
    query = f"""
        select rows.*, record_id % {ROWS_PER_SOURCE} as row from raw.{table or name.split("/")[0]} as rows
        inner join raw.sources on record_id // {ROWS_PER_SOURCE} = source_id where contains(path, ?)
    """
    return loaded[1].execute(query, [name]).df()


def by_pandas(name):
    if name.startswith("burden") and name.endswith(".zip"):
        with zipfile.ZipFile(DATA / name) as archive:
            return pd.read_csv(archive.open(next(n for n in archive.namelist() if n.endswith(".csv"))))
    table = pd.read_csv(DATA / name, encoding="gbk" if name == SDI else "utf-8-sig", low_memory=False)
    return table.rename(columns=str.strip)


def test_none_has_a_fault(loaded):
    assert list(map(str, loaded[0].problems)) == []


@pytest.mark.parametrize("name", FILES)
def test_every_value_is_that_of_its_row_or_is_set_aside(loaded, name):
    header, _, constants = ENTRIES.get(name, ("val", {}, {}))
    ours, theirs = rows_of(loaded, name), by_pandas(name)
    years = ours.year.nunique() if name == TOBACCO else 1
    assert len(ours) + len(rows_of(loaded, name, "set_aside_rows")) == len(theirs) * years
    assert ours.set_aside.isna().mean() > 0.3
    for year, of_year in ours.groupby("year"):
        expected = theirs[header.format(year=year)].to_numpy()[of_year.row - 2]
        expected = expected / (100 if constants.get("unit") == "%" else 1)
        assert abs(of_year.val.to_numpy() - expected).max() <= 1e-12 * abs(expected).max()
    for theirs_year in {"year", "year_id", "Year", "YEAR", "TIME"} & set(theirs):
        assert (theirs[theirs_year].to_numpy()[ours.row - 2] == ours.year).all()


def test_the_whos_codes_give_place_sex_age_and_bounds(loaded):
    name = "exposure/who_gho_NCD_BMI_MEAN.csv"
    ours = rows_of(loaded, name).query("location == 'Georgia' and year == 2010 and sex == 'Female'")
    theirs = by_pandas(name).query("COUNTRY == 'GEO' and YEAR == 2010 and SEX == 'FMLE'")
    assert ours[["lower", "upper"]].to_numpy().tolist() == theirs[["Low", "High"]].to_numpy().tolist()
    assert ours[["age_start", "age_end"]].to_numpy().tolist() == [[18, 125]]


def test_ages_by_their_start_and_bounds_by_year(loaded):
    ours = rows_of(loaded, TOBACCO).query("location == 'Namibia' and year == 2000 and age_start == 75")
    theirs = by_pandas(TOBACCO).query("ISO == 'NAM' and Age == '75'")
    assert ours.age_end.tolist() == [80]
    assert ours.upper.item() * 100 == pytest.approx(theirs["Smoking Prevalence (%) 2000 Upper Bound"].item())


def test_the_world_banks_regions_are_not_taken_for_gbds(loaded):
    places = set(rows_of(loaded, "exposure/pm25-air-pollution.csv").location)
    assert {"Georgia", "Türkiye"} <= places
    assert not places & {"Global", "High-income", "South Asia", "Sub-Saharan Africa"}


def test_names_in_a_chinese_code_page(loaded):
    assert {"Tōkyō", "Michoacán de Ocampo", "Türkiye"} <= set(rows_of(loaded, SDI).location)


def test_the_two_that_cannot_load_say_why(tmp_path):
    columns = {"location": "domain", "age_start": "agegroup", "cause": "endpoint", "val": "human20_585"}
    constants = {"year": 2019, "sex": "Both", "measure": "Deaths", "metric": "Rate"}
    intake, _ = load(tmp_path, [entry(UNTIDY, columns, constants), entry(NO_TABLE)])
    starts = ["unknown cause 'LC'", "unknown cause 'NCD+LRI'", "`val` is blank", "only CSV"]
    assert [
        problem.rule[: len(start)] for problem, start in zip(intake.problems, starts, strict=True)
    ] == starts


def test_ihmes_hierarchies_load(tmp_path):
    tables = ("locations", "causes", "risks")
    intake, connection = load(tmp_path, [entry(HIERARCHIES, table=table) for table in tables])
    assert intake.problems == []
    # SOURCES.md counts the rows. The seeds are of the same round, so nothing is new.
    assert [source["row_count"] for source in intake.sources] == [818, 377, 201]
    assert [connection.sql(f"from raw.{table}").fetchall() for table in tables] == [[], [], []]
