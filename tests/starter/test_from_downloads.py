"""`burdenhouse init --from`, on simulated downloads and on real ones."""

import duckdb
import pandas as pd
import pytest

from burdenhouse.intake.loader import load_inputs
from burdenhouse.starter import from_downloads
from burdenhouse.study import open_study
from intake.reading import read
from starter.simulated_download import AGES, CITATION, IHD, PEOPLE, download, write_zip
from support import SHARED, Built, needs_real_data, run_main

SBP, COPD = "High systolic blood pressure", "Chronic obstructive pulmonary disease"
HOUSEHOLD = "Household air pollution from solid fuels"


def init(folder, *downloads, risks=("Smoking",)):
    paths = [folder / f"{number}.csv" for number in range(len(downloads))]
    for path, rows in zip(paths, downloads, strict=True):
        rows.to_csv(path, index=False)
    options = [f"--from={path}" for path in paths] + [f"--risk={risk}" for risk in risks]
    return run_main("init", folder / "study", *options)


def templates(study):
    paths = [
        *study.glob("inputs/exposure/*"),
        *study.glob("inputs/relative_risks/*"),
        *study.glob("inputs/*.csv"),
    ]
    return {
        path.relative_to(study / "inputs").as_posix().removesuffix(".csv"): pd.read_csv(path)
        for path in paths
    }


def started(folder, *downloads, **options):
    ran = init(folder, *downloads, **options)
    assert ran.returncode == 0, ran.stderr
    return templates(folder / "study"), ran.stdout


def population(**options):
    return (
        download(["none"], metrics=["Number"], measures=["Population"], **options)
        .drop(columns="cause")
        .assign(val=PEOPLE)
    )


def test_a_zip_gives_the_settings_and_templates_of_its_places_years_and_ages(tmp_path):
    ages = [*AGES, "All ages", "Age-standardized", "15-49 years"]
    rows = download(
        [IHD, COPD], ages, ["Male", "Female", "Both"], places=["Peru", "Chile"], years=[2010, 2019]
    )
    path = write_zip(tmp_path / "IHME.zip", rows)
    ran = run_main(
        "init", tmp_path / "study", "--from", path, "--risk", "SBP", "--risk", "Ambient ozone pollution"
    )
    assert ran.returncode == 0 and "Number / Rate" in ran.stdout
    study, found = open_study(tmp_path / "study"), templates(tmp_path / "study")
    assert (study.name, study.settings.years) == ("Chile and Peru, 2010-2019", [2010, 2019])
    (burden,) = (file for file in study.files if file.table == "burden")
    assert burden.source.citation == CITATION and burden.path.read_bytes() == path.read_bytes()
    # Ozone's relative risk is built in.
    pressure = "high_systolic_blood_pressure"
    assert found.keys() == {
        f"exposure/{pressure}",
        f"relative_risks/{pressure}",
        "exposure/ambient_ozone_pollution",
    }
    exposure = found[f"exposure/{pressure}"]
    assert len(exposure.drop_duplicates()) == len(exposure) == 2 * 2 * 2 * 17
    assert list(exposure.age.unique()) == [*AGES[3:-1], "95+"] and set(exposure.unit) == {"mmHg"}
    assert found[f"relative_risks/{pressure}"][["cause", "sex", "age"]].values.tolist() == [
        [IHD, "Both", "15+"]
    ]


def test_no_row_of_an_unfilled_template_is_read_or_passed_over(tmp_path):
    found, _ = started(tmp_path, download(metrics=["Rate"]), risks=["Smoking", SBP, HOUSEHOLD])
    assert "exposure/ambient_particulate_matter_pollution" in found
    study = open_study(tmp_path / "study")
    with duckdb.connect() as connection:
        intake = load_inputs(study, {file.path: "" for file in study.files}, connection)
        for table in ("exposure", "relative_risks", "population"):
            assert connection.sql(f"from raw.{table}").fetchall() == []
    for name, template in found.items():
        place = f"inputs/{name}.csv, " + ("row 2" if len(template) == 1 else f"rows 2-{len(template) + 1}")
        assert any(each.place == place and "FILL IN" in str(each) for each in intake.problems), name


@pytest.mark.parametrize("column", ["val", "lower", "upper", "sd"])
def test_one_cell_that_is_left_is_refused(tmp_path, column):
    found, _ = started(tmp_path, download(), risks=[SBP])
    rows = (
        found["exposure/high_systolic_blood_pressure"]
        .assign(val=130, lower=125, upper=135, sd=15)
        .astype(str)
    )
    rows.loc[len(rows) - 1, column] = "FILL IN"
    assert f"row {len(rows) + 1}" in read(tmp_path, "exposure", rows.to_csv(index=False)).problem


def test_every_template_builds_once_it_is_filled_in(tmp_path):
    causes = [
        IHD,
        COPD,
        "Diarrheal diseases",
        "Asthma",
        "Colon and rectum cancer",
        "Diabetes mellitus type 2",
    ]
    causes += [
        "Tracheal, bronchus, and lung cancer",
        "Major depressive disorder",
        "Lip and oral cavity cancer",
    ]
    ages = ["0-27 days", "1-5 months", "6-11 months", "12-23 months", "2-4 years", "5-14", "15-19", "20+"]
    rows = download(causes, ages, metrics=["Rate"], measures=["YLLs", "YLDs"])
    found, _ = started(tmp_path, rows, risks=())
    levels = {"mmHg": 130, "mmol/L": 5.5, "kg/m²": 26, "% of energy": 2, "MET-min/week": 900, "g/day": 3}
    for name, table in found.items():
        if name == "population":
            table["val"] = PEOPLE
        elif name.startswith("relative_risks"):
            per = 1000 if "activity" in name else 50
            table = table.assign(val=1.1, lower=None, upper=None).replace({"per": {"FILL IN": per}})
            if "category" not in table and "per" not in table:
                step = table.groupby("cause").cumcount()
                table = table.assign(level=step * 150, val=1 + step / 4)
        else:
            val = 0.05 if "category" in table else levels.get(table.unit[0], 40)
            table = table.assign(val=val, lower=None, upper=None)
            table = table.replace({"sd": {"FILL IN": val / 8}, "level": {"FILL IN": 100}})
        table.to_csv(tmp_path / "study" / "inputs" / f"{name}.csv", index=False)
    built = Built(tmp_path / "study", "age = 'All ages' and sex = 'Both'", draws=0)
    risks = {table.risk[0] for name, table in found.items() if name.startswith("exposure")}
    totals = built.rows(cause="All causes", measure="DALYs").set_index("risk")
    assert len(risks) >= 35 and totals.number[list(risks)].notna().all()
    assert not built.mart.lacks.fillna("").str.contains("exposure").any()
    assert built.fates("exposure").keys() == built.fates("relative_risks").keys() == {"used"}
    # Two categories of 5% at 1.1, in the two bands of eight, all alike, that can have heart disease.
    paf = (1 - 1 / 1.01) * 2 / 8
    assert built.row(risk="Smoking", cause=IHD, measure="YLLs").paf == pytest.approx(paf, rel=1e-4)


@pytest.mark.parametrize(
    ("downloads", "people", "note"),
    [
        ([download([IHD, "All causes"])], 0, "as Number / Rate x 100,000.\n"),
        ([download()], 0, "for all-age rates add a download"),
        ([download(metrics=["Number"]), download(metrics=["Rate"])], 0, "Number / Rate"),
        # Children have no heart disease, and are one band.
        ([download(metrics=["Rate"])], 2 * 18, "no count can be had"),
        ([download(metrics=["Number"])], 2 * 18, "no rates"),
        ([download(metrics=["Rate"]), population()], 0, "Started"),
        ([download(metrics=["Rate"], years=[2018, 2019]), population()], 2 * 18, "no count can be had"),
    ],
)
def test_population_is_asked_for_only_where_it_cannot_be_had(tmp_path, downloads, people, note):
    found, said = started(tmp_path, *downloads)
    assert len(found.get("population", ())) == people and note in said


def test_all_ages_together_gives_coarse_templates_and_a_warning(tmp_path):
    found, said = started(tmp_path, download([IHD, "Measles"], ["All ages"], ["Both"]), risks=())
    assert found["exposure/high_ldl_cholesterol"][["sex", "age"]].values.tolist() == [["Both", "All ages"]]
    assert "One PAF is then applied to every age" in said and "exposure/vitamin_a_deficiency" not in found
    readme = (tmp_path / "study" / "README.md").read_text("utf-8")
    assert "Vitamin A deficiency. Its built-in relative risks tell apart ages" in readme
    assert "High temperature. Its own method needs `daily_temperatures`" in readme


def test_a_cause_with_no_pair_gets_templates_for_a_risk_of_ones_own(tmp_path):
    found, said = started(tmp_path, download(["Stroke", "All causes"]), risks=())
    assert "pairs no risk with these causes as they stand: All causes; Stroke" in said
    assert list(found["relative_risks/your_risk"].cause) == ["Stroke"]


def test_a_region_beside_all_its_countries_needs_no_exposure(tmp_path):
    found, _ = started(tmp_path, download(places=["Australasia", "Australia", "New Zealand", "Global"]))
    assert set(found["exposure/smoking"].location) == {"Australia", "New Zealand", "Global"}


def test_folders_of_unpacked_downloads_keep_their_citations(tmp_path):
    for year in (2018, 2019):
        (tmp_path / "all" / str(year)).mkdir(parents=True)
        download(years=[year]).to_csv(tmp_path / "all" / str(year) / "data.csv", index=False)
        (tmp_path / "all" / str(year) / "citation.txt").write_text(f"Simulated: #{year}")
    assert run_main("init", tmp_path / "study", "--from", tmp_path / "all").returncode == 0
    burden = [file for file in open_study(tmp_path / "study").files if file.table == "burden"]
    cited = {pd.read_csv(file.path).year[0]: file.source.citation for file in burden}
    assert cited == {2018: "Simulated: #2018", 2019: "Simulated: #2019"}


@pytest.mark.parametrize(
    ("rows", "risk", "fault"),
    [
        (
            download().assign(rei="Smoking"),
            "Smoking",
            "0.csv: the column 'rei' shows that this is burden already",
        ),
        (download(metrics=["Percent"]), "Smoking", "the metric Percent"),
        (download(ages=["Age-standardized"], metrics=["Rate"]), "Smoking", "Age-standardized rates"),
        (download(measures=["Prevalence"]), "Smoking", "other measures"),
        (download().iloc[:0], "Smoking", "0.csv"),
        (population(), "Smoking", "there is no burden here"),
        (population().drop(columns=["measure", "metric"]), "Smoking", "the column 'cause' is missing"),
        (download(places=["Atlantis"]), "Smoking", "rows 2-69: unknown location 'Atlantis'"),
        (download().drop(columns="age"), "Smoking", "run init without --from"),
        (download(), "Smokin", "Nearest known: 'Smoking'"),
        (download(), "Unsafe sanitation", "Diarrheal diseases"),
        (download(), "High temperature", "`daily_temperatures`"),
        (download(years=range(2000, 2020)), "Smoking", "the templates would have 1,362 rows"),
    ],
)
def test_what_cannot_start_a_study_is_refused_and_nothing_is_written(
    tmp_path, monkeypatch, rows, risk, fault
):
    monkeypatch.setattr(from_downloads, "_MOST_TEMPLATE_ROWS", 1000)
    ran = init(tmp_path, rows, risks=[risk])
    assert ran.returncode == 2 and fault in ran.stderr, ran.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["0.csv"]


def test_a_study_that_is_there_is_left_alone(tmp_path):
    started(tmp_path, download())
    (tmp_path / "study" / "inputs" / "exposure" / "smoking.csv").write_text("mine")
    assert "not an empty folder" in init(tmp_path, download()).stderr
    assert (tmp_path / "study" / "inputs" / "exposure" / "smoking.csv").read_text() == "mine"


@needs_real_data
def test_a_real_download_of_overlapping_ages_gives_five_year_bands(tmp_path):
    path = SHARED / "data" / "burden" / "IHME-GBD_2019_DATA_canada.csv"
    assert run_main("init", tmp_path, "--from", path, "--risk", SBP).returncode == 0
    exposure = templates(tmp_path)["exposure/high_systolic_blood_pressure"]
    assert list(exposure.age) == [*AGES[3:-1], "95+"] * 2
