"""Ages, sexes and names as people write them."""

import datetime

import pytest

from defaults.tables import write_sheets
from intake.reading import read

SUCH_BMI = {"risk": "BMI", "location": "PER", "val": 25}


def labelled(folder, header, *rows, table="exposure", **entry):
    constants = {name: value for name, value in SUCH_BMI.items() if name not in header.split(";")}
    return read(folder, table, "\n".join([header, *rows]), constants=constants, **entry)


def bands(found):
    return found.of("age_start", "age_end")


@pytest.mark.parametrize(
    ("labels", "band"),
    [
        (
            ["25_29", "Aged 25\u201429", "YEARS25-29", "Y25T29", "25 to 29 years old", "\uff12\uff15-29"],
            (25, 30),
        ),
        (
            ["65 and above", "65 or older", "YEARS65-PLUS", "AGEGROUP_YEARS65-PLUS", "Y_GE65", "65+  years"],
            (65, 125),
        ),
        (["less than 5", "\u22644", "Y_LT5", "under 5 years"], (0, 5)),
        (["NA", "N/A", "null"], (None, None)),
    ],
)
def test_age_labels(tmp_path, labels, band):
    assert bands(labelled(tmp_path, "age", *labels)) == [band] * len(labels)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("age_start;age_end", ["0;0", "1;4", "5;9", "10;"]),
        ("Age from;Age to", ["0;1", "1;5", "5;10", "10;Inf"]),
        ("age_group_years_start;age_group_years_end", ["0.0;0.999", "1;4.999", "5;9.999", "10;125"]),
        ("age_start", ["0", "1", "5", "10+"]),
    ],
)
def test_start_and_end_columns_are_read_by_the_files_own_convention(tmp_path, header, rows):
    assert bands(labelled(tmp_path, header, *rows)) == [(0, 1), (1, 5), (5, 10), (10, 125)]


def test_neonatal_limits_meet_those_of_the_labels(tmp_path):
    found = bands(
        labelled(tmp_path, "age_start;age_end", "0;0.01917808", "0.01917808;0.07671233", "0.0767;1")
    )
    assert found == bands(labelled(tmp_path, "age", "Early Neonatal", "Late Neonatal", "Post Neonatal"))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (["18;64"], "unclear whether a band's end counts"),
        (["20;25", "25;29", "30;34"], "unclear whether a band's end counts"),
        (["30;24"], "hold nobody"),
        (["young;29"], "unknown ages"),
    ],
)
def test_unclear_limits_are_refused(tmp_path, rows, expected):
    assert expected in labelled(tmp_path, "age_start;age_end", *rows).problem


@pytest.mark.parametrize(
    ("dates", "band"),
    [
        (["9-May", "05-Sep", "5/9/2024", "09.05.2024", "2024-09-05 00:00:00", "09. Mai"], (5, 10)),
        (["Oct-14", "14-Oct", "10/1/2014", "2014-10-01"], (10, 15)),
        (["4-Jan", "1-Apr"], (1, 5)),
    ],
)
def test_a_band_that_became_a_date_is_recovered_and_told(tmp_path, dates, band):
    found = labelled(tmp_path, "age", *dates)
    assert bands(found) == [band] * len(dates)
    assert "turned some ages into dates" in found.warning


def test_a_date_cell_is_recovered(tmp_path):
    write_sheets(tmp_path / "a.xlsx", Data=[["age"], [datetime.datetime(2024, 5, 9)]])
    assert bands(read(tmp_path, "exposure", name="a.xlsx", constants=SUCH_BMI)) == [(5, 10)]


@pytest.mark.parametrize("label", ["6-Nov", "1987-03-22", "45421"])
def test_any_other_date_is_named_as_the_cause(tmp_path, label):
    assert "turned into a date" in labelled(tmp_path, "age", label).problem


def test_sexes(tmp_path):
    found = labelled(
        tmp_path, "Gender", "M", "men", "1", "MLE", "Boys", "f", "Women", "2.0", "SEX_FMLE", "BTSX"
    )
    assert found.of("sex") == ["Male"] * 5 + ["Female"] * 4 + ["Both"]
    assert len(labelled(tmp_path, "sex", "0", "unknown").problems) == 2


def test_british_spellings(tmp_path):
    text = "cause\nIschaemic heart disease\nOESOPHAGEAL CANCER"
    found = read(tmp_path, "pafs", text, constants={"risk": "Smoking", "val": 0})
    assert found.of("cause") == ["Ischemic heart disease", "Esophageal cancer"]
    assert (
        labelled(tmp_path, "risk;val", "Haemoglobin;120", "Hemoglobin;120").of("risk") == ["Haemoglobin"] * 2
    )


@pytest.mark.parametrize(
    ("names", "place"),
    [
        (["Türkiye", "turkiye", "Turkey", "Tu\u0308rkiye", "Republic of Türkiye"], "Türkiye"),
        (
            ["Congo, The Democratic Republic of the", "Dem. Rep. Congo", "Zaire"],
            "Democratic Republic of the Congo",
        ),
        (["Congo, Republic of", "Congo"], "Congo"),
        (["St Lucia", "Saint Lucia"], "Saint Lucia"),
        (["Ceylon"], "Sri Lanka"),
        (["Macedonia (TFYR)"], "North Macedonia"),
        (["More og Romsdal"], "Møre og Romsdal"),
    ],
)
def test_official_short_and_former_names(tmp_path, names, place):
    assert labelled(tmp_path, "location;val", *(f"{name};25" for name in names)).of("location") == [
        place
    ] * len(names)


@pytest.mark.parametrize(
    "name", ["Czechoslovakia", "Sudan (former)", "USSR", "Korea", "Serbia and Montenegro"]
)
def test_a_name_of_another_territory_is_not_matched(tmp_path, name):
    assert "unknown location" in labelled(tmp_path, "location", name).problem


def test_na_is_namibia_among_two_letter_codes_and_unclear_elsewhere(tmp_path):
    found = labelled(tmp_path, "location", "NA", "PE")
    assert found.of("location") == ["Namibia", "Peru"]
    assert "NA is Namibia" in found.warning
    assert "may be Namibia or a missing value" in labelled(tmp_path, "location", "NA", "Peru").problem
    assert (
        "may be Namibia" in read(tmp_path, "pafs", "risk,cause,location,val\nSmoking,Stroke,NA,0.1").problem
    )


def test_a_code_settles_a_countrys_name_but_never_a_districts(tmp_path):
    text = "risk,country,iso,val\nBMI,Georgia,GEO,25\nBMI,Allemagne,DEU,25"
    assert read(tmp_path, "exposure", text).of("location") == ["Georgia", "Germany"]
    assert (
        "unknown location 'Hong Kong'" in read(tmp_path, "exposure", text + "\nBMI,Hong Kong,CHN,23").problem
    )
    assert "unknown location 'Cusco'" in labelled(tmp_path, "location;iso3", "Cusco;PER").problem


def test_a_wrong_column_of_many_names_is_told_briefly(tmp_path):
    found = labelled(tmp_path, "location", *(f"Person{number}" for number in range(300)))
    assert len(found.problems) == 41
    assert "260 more values cannot be read" in found.problems[-1]


@pytest.mark.parametrize("code", ["-1", "-2", "\u22121", "-1.0", ".1"])
def test_a_negative_code_is_not_the_positive_one(tmp_path, code):
    assert "unknown sex" in labelled(tmp_path, "sex;val", f"{code};25").problem
    found = labelled(tmp_path, "year;outlier", f"2020;{code}", table="exposure_observations")
    assert "unknown answer" in found.problem


@pytest.mark.parametrize(
    ("row", "band"),
    [
        ("13;60;64", (60, 65)),
        ("25;25;29", (25, 30)),
        ("25;25;25", (25, 26)),
        ("80;80;", (80, 125)),
        ("adults;20;64", (20, 65)),
        ("Total;15;49", (15, 50)),
        (";15;49", (15, 50)),
        ("18-64;18;64", (18, 65)),
        ("80+;80;99", (80, 125)),
        ("25-29;NA;", (25, 30)),
    ],
)
def test_limits_settle_a_label_that_is_no_band(tmp_path, row, band):
    assert bands(labelled(tmp_path, "age_group;age_start;age_end", row)) == [band]


@pytest.mark.parametrize(("header", "label"), [("age", "25-29"), ("age", "60+"), ("age_group_id", "13")])
def test_a_band_that_disagrees_with_its_limits_is_refused(tmp_path, header, label):
    found = labelled(tmp_path, f"{header};age_start;age_end", f"{label};60;64")
    assert "disagrees with its limits, 60 to 64" in found.problem
