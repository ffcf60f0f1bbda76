"""The layouts of the field's downloads, with simulated values."""

import duckdb
import pytest

from burdenhouse.intake.loader import load_inputs
from burdenhouse.study import open_study
from burdenhouse.warehouse.fingerprint import hash_files
from defaults.tables import write_sheets
from intake.reading import read, zipped
from support import Built, write_study

BMI = {"risk": "BMI"}
GROUP, OUTSIDE = "a group of countries", "location outside the hierarchy"
ESTIMATE = ("location", "year", "sex", "age_start", "val", "lower", "upper")
WORLD_BANK = """"Data Source","World Development Indicators",

"Last Updated Date","2024-01-01",

"Country Name","Country Code","Indicator Name","Indicator Code","2019","2020",
"Georgia","GEO","PM2.5","EN.ATM","20.5","",
"High income","HIC","PM2.5","EN.ATM","9","8",
"Aruba","ABW","PM2.5","EN.ATM","","7",
"World","WLD","PM2.5","EN.ATM","40","39",
"Korea, Rep.","KOR","PM2.5","EN.ATM","25","24",
"""


def test_gbd_compare(tmp_path):
    measures = ['"Deaths per 100,000"', "DALYs", "Percent of total deaths", '"Prevalent cases per 100,000"']
    text = "Location,Year,Age,Sex,Cause of death or injury,Measure,Value,Lower bound,Upper bound\n"
    text += "".join(f"Peru,2019,All ages,Both,Stroke,{measure},2,1,3\n" for measure in measures)
    found = read(tmp_path, "burden", text + '\n"A simulated institute. GBD Compare. Seattle, 2020."\n')
    assert found.of("measure", "metric", "lower", "set_aside") == [
        ("Deaths", "Rate", 1, None),
        ("DALYs", "Number", 1, None),
        ("Deaths", "Percent", 1, None),
        (None, "Rate", 1, "other measure"),
    ]
    by_risk = text.replace("Measure", "Risk factor,Measure").replace("Stroke", "Stroke,Smoking")
    assert "already attributed" in read(tmp_path, "burden", by_risk).problem


@pytest.mark.parametrize(
    "text",
    [
        "GHO,YEAR,REGION,COUNTRY,AGEGROUP,SEX,Display Value,Numeric,Low,High\n"
        "X,2016,AMR,PER,YEARS18-PLUS,FMLE,27 [26-28],27,26,28\nX,2016,AFR,,YEARS18-PLUS,MLE,23,23,22,24",
        "IndicatorCode,Indicator,SpatialDimValueCode,Location,Period,Dim1 type,Dim1,Dim2 type,Dim2,"
        "FactValueNumeric,FactValueNumericLow,FactValueNumericHigh,Value\n"
        "X,Mean BMI,PER,Peru,2016,Age Group,18+  years,Sex,Female,27,26,28,27 [26-28]\n"
        "X,Mean BMI,AFR,Africa,2016,Age Group,18+  years,Sex,Male,23,22,24,23",
        "Id,IndicatorCode,SpatialDimType,SpatialDim,TimeDimType,TimeDim,Dim1Type,Dim1,Dim2Type,Dim2,"
        "Value,NumericValue,Low,High,Comments,Date\n"
        "1,X,COUNTRY,PER,YEAR,2016,SEX,SEX_FMLE,AGEGROUP,AGEGROUP_YEARS18-PLUS,27 [26-28],27,26,28,,2024\n"
        "2,X,REGION,AFR,YEAR,2016,SEX,SEX_MLE,AGEGROUP,AGEGROUP_YEARS18-PLUS,23,23,22,24,,2024",
        "Country/Region/World,ISO,Sex,Year,Age group,Mean BMI (kg/m2),"
        "Mean BMI lower 95% uncertainty interval (kg/m2),Mean BMI upper 95% uncertainty interval (kg/m2)\n"
        "Peru,PER,Women,2016,18+,27,26,28\nCentral Asia,,Men,2016,18+,23,22,24",
    ],
    ids=["WHO by codes", "WHO portal", "WHO API", "NCD-RisC"],
)
def test_who_and_ncd_risc(tmp_path, text):
    found = read(tmp_path, "exposure", text, constants=BMI)
    assert found.of(*ESTIMATE) == [("Peru", 2016, "Female", 18, 27, 26, 28)]
    assert (found.set_aside, found.warnings) == ([(3, GROUP)], [])


def test_the_bounds_of_ncd_risc_follow_the_value_that_is_chosen(tmp_path):
    bounds = "Lower 95% uncertainty interval,Upper 95% uncertainty interval"
    text = (
        f"Country,ISO,Sex,Year,Diastolic,{bounds},Systolic,{bounds}\nPeru,PER,Men,2015,75,70,80,120,115,125"
    )
    found = read(tmp_path, "exposure", text, constants={"risk": "SBP"}, columns={"val": "Systolic"})
    assert found.of("val", "lower", "upper") == [(120, 115, 125)]
    assert "'val' is missing" in read(tmp_path, "exposure", text, constants={"risk": "SBP"}).problems[0]


def test_our_world_in_data(tmp_path):
    text = "Entity,Code,Year,Mean BMI\nTimor,TLS,2016,21\nWorld,OWID_WRL,2016,25\nAtlantis,,2016,30"
    found = read(tmp_path, "exposure", text, constants=BMI)
    assert found.of("location", "val") == [("Timor-Leste", 21)]
    assert found.set_aside == [(3, GROUP), (4, OUTSIDE)]
    assert "'Timor' is Timor-Leste" in found.warnings[0]
    assert "Atlantis" in found.warnings[1]


def test_the_world_alone_is_a_place(tmp_path):
    text = "Entity,Code,Year,Mean BMI\nWorld,OWID_WRL,2016,25"
    assert read(tmp_path, "exposure", text, constants=BMI).of("location") == ["Global"]


def test_the_world_banks_zip(tmp_path):
    content = zipped(
        **{"API_X.csv": WORLD_BANK, "Metadata_Country_API_X.csv": "Country Code,Region\nGEO,Europe"}
    )
    found = read(tmp_path, "exposure", content, "a.zip", constants={"risk": "Ambient PM2.5"})
    assert found.of("row", "location", "year", "val") == [
        (6, "Georgia", 2019, 20.5),
        (10, "Republic of Korea", 2019, 25),
        (10, "Republic of Korea", 2020, 24),
    ]
    groups = [(7, GROUP), (8, OUTSIDE), (9, GROUP)]
    assert found.set_aside == [*groups, (6, "no value"), *groups]
    assert [(source["path"], source["row_count"]) for source in found.sources] == [
        (f"a.zip/API_X.csv, year {year}", 5) for year in (2019, 2020)
    ]


def test_two_indicators_are_not_read_as_one(tmp_path):
    text = WORLD_BANK + '"Peru","PER","Ozone","EN.O3","40","41",\n'
    found = read(tmp_path, "exposure", text, constants={"risk": "Ambient PM2.5"})
    assert "'Indicator Code' holds several things" in found.problem


@pytest.mark.parametrize("header", ["{}", "X{}", "{0} [YR{0}]", "Mean BMI {}", "bmi_{}"])
def test_years_as_columns(tmp_path, header):
    text = f"location,{header.format(2020)},{header.format(2019)}\nPeru,27,26"
    assert read(tmp_path, "exposure", text, constants=BMI).of("year", "val") == [(2019, 26), (2020, 27)]


def test_one_of_several_things_by_year_must_be_chosen(tmp_path):
    text = (
        "location,BMI 2019,BMI 2019 lower,BMI 2019 upper,BMI 2020,SBP 2019,SBP 2020\nPeru,26,25,28,27,120,121"
    )
    assert "several things" in read(tmp_path, "exposure", text, constants=BMI).problem
    found = read(tmp_path, "exposure", text, constants=BMI, columns={"val": "BMI"})
    assert found.of("year", "val", "lower", "upper") == [(2019, 26, 25, 28), (2020, 27, None, None)]


def test_a_wide_rows_fault_is_told_once(tmp_path):
    found = read(tmp_path, "exposure", "location,2019,2020\nPeru,26,27\nPerou,26,27", constants=BMI)
    assert found.problem.startswith("a.csv, row 3: unknown location 'Perou'")


def test_ihmes_hierarchy_adds_what_is_not_built_in_and_gives_its_ids(tmp_path):
    places = [[1, "Global", 1], [163, "India", 159], [9001, "Kerala", 163], [9002, "Punjab", 163]]
    places += [[9003, "Kent", 9001], [9004, "Texas", 9006], [9005, "Adrift", 9005], [9006, "The South", 102]]
    write_sheets(
        write_study(tmp_path, population="location_id,year,sex,age,val\n9003,2020,M,0-4,1\n9004,2020,M,0-4,2")
        / "inputs/locations.xlsx",
        Causes=[["Cause ID", "Cause Name", "Parent ID"], [294, "All causes", 294]],
        Places=[["Location ID", "Location Name", "Parent ID"], *places],
    )
    study = open_study(tmp_path)
    with duckdb.connect() as connection:
        assert load_inputs(study, hash_files(study), connection).problems == []
        added = connection.sql("select location, parent from raw.locations order by record_id").fetchall()
        assert added == [("Kerala", "India"), ("Punjab (India)", "India"), ("Kent (Kerala)", "Kerala")]
        assert connection.sql("select location from raw.population").fetchall() == [
            ("Kent (Kerala)",),
            ("Texas",),
        ]
        reasons = connection.sql("select reason from raw.set_aside_rows order by record_id").fetchall()
        assert reasons == [("built in",)] * 3 + [("outside the hierarchy",), ("a group of built-in members",)]


def test_a_build_gives_each_value_of_a_wide_row_its_fate_and_takes_draws(tmp_path):
    settings = """
        draws: 0
        inputs:
          - table: exposure
            path: inputs/exposure.csv
            constants: {risk: Smoking, category: smoker, unit: '%'}
    """
    built = Built(
        write_study(
            tmp_path,
            settings,
            burden="Simulated deaths\nlocation;sex;age;cause;measure;metric;2019;2020\n"
            "PER;Both;All ages;Gout;Deaths;Number;1.200,0;3.000\nCHL;Both;All ages;Gout;Deaths;Number;5;..",
            exposure="Country Name,Country Code,2019,2020\nPeru,PER,50,25\nWorld,WLD,20,20",
            relative_risks="risk,cause,category,draw_0,draw_1\nSmoking,Gout,smoker,2,4",
            pafs="risk,cause,location,draw_0,draw_1\nDrug use,Gout,PER,0.1,0.3",
        )
    )
    # With a relative risk of 3, half of people give a PAF of 1/2 and a quarter give 1/3.
    peru = {"location": "Peru", "cause": "Gout"}
    assert built.rows(risk="Smoking", **peru).number.tolist() == pytest.approx([600, 1000])
    assert built.rows(risk="Drug use", **peru).number.tolist() == pytest.approx([240, 600])
    records = built.query(
        "select path, row_number, coalesce(reason, fate) from audit.records"
        " where input_table in ('burden', 'exposure') order by all"
    )
    assert records.to_numpy().tolist() == [
        ["inputs/burden.csv, year 2019", 3, "used"],
        ["inputs/burden.csv, year 2019", 4, "other place"],
        ["inputs/burden.csv, year 2020", 3, "used"],
        ["inputs/burden.csv, year 2020", 4, "no value"],
        ["inputs/exposure.csv, year 2019", 2, "used"],
        ["inputs/exposure.csv, year 2019", 3, GROUP],
        ["inputs/exposure.csv, year 2020", 2, "used"],
        ["inputs/exposure.csv, year 2020", 3, GROUP],
    ]
