"""Builds that several files of tests read. Each is made once, and none may be changed: copy it first."""

import shutil

import pandas as pd

from burdenhouse.examples import write_example
from disease import diseased_study
from installed import from_wheel
from replay import through_dbt, with_descriptions
from support import SHARED, Built, code_blocks, copy_real_study, once, write_study

TOTALS = "sex = 'Both' and age = 'All ages'"
UNSURVEYED = "NPL"
REAL_DRAWS = 100
STOVE_YEARS = 12
CANADA = SHARED / "data" / "burden" / "IHME-GBD_2019_DATA_canada.csv"
GBD_LIFE_TABLE = SHARED / "data" / "reference" / "IHME_GBD_2019_TMRLT_Y2021M01D05.csv"
#: A second place holds Canada's deaths alone, so that its YLLs are derived.
DEATHS_ONLY = "Greenland"


def central_demo(tmp_path_factory):
    """The folder, and the command that built it: an installed wheel's, with no draws."""

    def build(folder):
        wheel = from_wheel(tmp_path_factory)
        wheel.run("init", folder / "demo", "--example", "demo").check_returncode()
        return folder / "demo", wheel.run("build", folder / "demo", "--draws", 0)

    return once(tmp_path_factory, "central_demo", build)


def drawn_demo(tmp_path_factory):
    """With draws, one country's surveys taken away, and the burden of only two causes."""

    def build(folder):
        copy_of(central_demo(tmp_path_factory)[0], folder)
        for table in ("exposure_observations", "survey_microdata"):
            keep_rows(folder, table, f"location != '{UNSURVEYED}'")
        causes = ("All causes", "Ischemic heart disease", "Hypertensive heart disease")
        keep_rows(folder, "burden", f"cause in {causes}")
        with with_descriptions():
            return Built(folder, TOTALS, draws=100)

    return once(tmp_path_factory, "drawn_demo", build)


def all_risks(tmp_path_factory):
    """Built by dbt itself."""

    def build(folder):
        folder.mkdir()
        write_example("all-risks", folder, places=1)
        with through_dbt():
            return Built(folder, "age in ('All ages', '0-6 days')", draws=4)

    return once(tmp_path_factory, "all_risks", build)


def clean_stoves(tmp_path_factory):
    """One country, twelve years ahead and no draws."""

    def build(folder):
        folder.mkdir()
        write_example("clean-stoves", folder, places=1)
        settings = folder / "study.yml"
        text = settings.read_text("utf-8").replace("last_year: 2049", f"last_year: {2019 + STOVE_YEARS}")
        settings.write_text(text, "utf-8")
        return Built(folder, draws=0)

    return once(tmp_path_factory, "clean_stoves", build)


def diseased(tmp_path_factory):
    return once(tmp_path_factory, "diseased", lambda folder: Built(diseased_study.write(folder)))


def real_study(tmp_path_factory, name, draws=REAL_DRAWS):
    def build(folder):
        return Built(copy_real_study(name, folder), TOTALS, draws=draws)

    return once(tmp_path_factory, f"{name}_{draws}", build)


def air_quality_targets(tmp_path_factory):
    """The real PM2.5 study at central values, with the scenarios of the manual's walk-through."""

    def build(folder):
        study = copy_real_study("pm25_world_2019", folder)
        (study / "study.yml").write_text(code_blocks("scenarios", "yaml")[0], "utf-8")
        return Built(study, TOTALS, draws=0)

    return once(tmp_path_factory, "air_quality_targets", build)


def canada(tmp_path_factory):
    """GBD's download with a PAF of 1, and a simulated disability weight."""

    def build(folder):
        download = pd.read_csv(CANADA)
        files = {"burden": CANADA, "prevalence": CANADA, "reference_life_table": GBD_LIFE_TABLE}
        entries = ", ".join(f"{{table: {table}, path: '{path}'}}" for table, path in files.items())
        tables = {
            "burden": download[download.measure == "Deaths"].assign(location=DEATHS_ONLY),
            "pafs": "risk,cause,val\nSmoking,All causes,1",
            "disability_weights": "cause,val\nIschemic heart disease,0.1",
        }
        return Built(write_study(folder, f"inputs: [{entries}]", **tables))

    return once(tmp_path_factory, "canada", build)


def copy_of(study, folder):
    """With any fits that are stored, and no warehouse."""
    unwanted = shutil.ignore_patterns("*.duckdb", "partitions", "dbt", "logs")
    return shutil.copytree(study, folder, ignore=unwanted, dirs_exist_ok=True)


def keep_rows(folder, table, condition):
    path = folder / "inputs" / f"{table}.csv"
    pd.read_csv(path, dtype=str).query(condition).to_csv(path, index=False)
