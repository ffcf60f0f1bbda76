"""Decimal marks, thousands, blanks, percentages, units and draws."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from burdenhouse.intake import text_files
from burdenhouse.intake.units import Measures
from defaults.tables import write_sheets
from intake.reading import built_in, read


def column(folder, cells, others=None, **entry):
    """The cells as `val`, beside `others` as `sd`, of a risk that has no unit."""
    rows = [
        f"Lead exposure;PER;{val};{sd}" for val, sd in zip(cells, others or [""] * len(cells), strict=True)
    ]
    return read(folder, "exposure", "\n".join(["risk;location;val;sd", *rows]), **entry)


@pytest.mark.parametrize(
    ("cells", "others", "expected"),
    [
        (["0,5", "1,234", "12"], None, [0.5, 1.234, 12]),
        (["0.5", "1.234"], None, [0.5, 1.234]),
        (["1,234.5", "1,234", "0.5"], None, [1234.5, 1234, 0.5]),
        (["1.234,5", "1.234", "0,5"], None, [1234.5, 1234, 0.5]),
        (["1,234,567", "1,234"], None, [1234567, 1234]),
        (["1.234.567", "1.234"], None, [1234567, 1234]),
        (["1 234,5", "12\xa0345", "1\u202f234\u202f567"], None, [1234.5, 12345, 1234567]),
        (["1'234.5", "12,34,567"], None, [1234.5, 1234567]),
        (["1,234"], ["0,5"], [1.234]),
        (["\u22121,5", "1,5E-03", "+2"], None, [-1.5, 0.0015, 2]),
        (["\uff11\uff12.5", "0·5"], None, [12.5, 0.5]),
    ],
)
def test_the_column_and_then_the_file_settle_the_marks(tmp_path, cells, others, expected):
    found = column(tmp_path, cells, others)
    assert (found.of("val"), found.warnings) == (expected, [])


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234", "987"], "row 2: `val` is ambiguous, as in '1,234'"),
        (["0.4", "1,234"], "row 3: `val` is ambiguous"),
        (["0,4", "1.234"], "row 3: `val` is ambiguous"),
        (["0.4", "0,5"], "row 3: `val` has a decimal comma, as in '0,5', but elsewhere a point, as in '0.4'"),
        *(
            ([cell], "row 2: `val` is not a plain number")
            for cell in ("1,23,4", "12 34", "<0.1", "10²", "1e999")
        ),
    ],
)
def test_what_is_ambiguous_is_refused_by_its_cause(tmp_path, cells, expected):
    assert expected in column(tmp_path, cells).problem


@pytest.mark.parametrize(
    ("cells", "others", "expected", "warning"),
    [
        (["1.234"], ["0,5"], [1234], "read as marking thousands"),
        (["1.234"], None, [1.234], "could mark thousands"),
    ],
)
def test_a_likely_reading_is_told(tmp_path, cells, others, expected, warning):
    found = column(tmp_path, cells, others)
    assert found.of("val") == expected
    assert warning in found.warning


def test_the_entry_settles_the_mark_but_not_that_of_its_own_constants(tmp_path):
    assert column(tmp_path, ["1,234", "1.234"], decimal=".").of("val") == [1234, 1.234]
    found = column(tmp_path, ["1,234", "1.234"], decimal=",", constants={"sd": 1.234})
    assert found.of("val", "sd") == [(1.234, 1.234), (1234, 1.234)]
    assert "does not have the decimal mark ','" in column(tmp_path, ["0.5"], decimal=",").problem


def test_the_last_row_can_settle_the_first(tmp_path, monkeypatch):
    monkeypatch.setattr(text_files, "_BLOCK_BYTES", 4096)
    assert column(tmp_path, ["1.234"] * 600 + ["1.234.567"]).of("val") == [1234] * 600 + [1234567]


def test_a_workbooks_numbers_are_not_judged_with_its_text(tmp_path):
    rows = [["Lead exposure", "PER", val] for val in (1.234, "0,5", "2,345")]
    write_sheets(tmp_path / "a.xlsx", Data=[["risk", "location", "val"], *rows])
    assert read(tmp_path, "exposure", name="a.xlsx").of("val") == [1.234, 0.5, 2.345]


def workbook(folder, risk, cells, number_format="General", **entry):
    book = write_sheets(folder / "a.xlsx", Data=[["val"], *([cell] for cell in cells)])
    for cell in book["Data"]["A"]:
        cell.number_format = number_format
    book.save(folder / "a.xlsx")
    constants = {"risk": risk, "location": "PER"} | entry.pop("constants", {})
    return read(folder, "exposure", name="a.xlsx", constants=constants, **entry)


def test_a_point_in_stored_text_may_mark_thousands(tmp_path):
    lead = "Lead exposure"
    assert workbook(tmp_path, lead, ["1.234", 1.234], decimal=",").of("val") == [1234, 1.234]
    assert workbook(tmp_path, lead, ["1.234", 1.234, "2.345,5"]).of("val") == [1234, 1.234, 2345.5]
    assert "row 2: `val` is ambiguous" in workbook(tmp_path, lead, ["1.234", "987,5"]).problem
    assert "could mark thousands" in workbook(tmp_path, lead, ["1.234", 987]).warning
    assert workbook(tmp_path, lead, ["1.234", "0.5"]).warnings == []
    content = pd.DataFrame({"risk": [lead], "location": "PER", "val": "1.234", "sd": 1.234}).to_parquet()
    assert read(tmp_path, "exposure", content, "a.parquet", decimal=",").of("val", "sd") == [(1234, 1.234)]


@pytest.mark.parametrize(
    ("cell", "number_format"),
    [(0.012, "0.00%"), (0.012, "0.0%"), (1.2, '0.0"%"'), (1.2, r"0.0\%"), ("1.2%", "0%")],
)
def test_a_percent_format_is_read_as_it_is_shown(tmp_path, cell, number_format):
    found = workbook(tmp_path, "Diet high in trans fatty acids", [cell], number_format)
    assert found.of("val") == pytest.approx([1.2])
    found = workbook(tmp_path, "Smoking", [cell], number_format, constants={"category": "a", "unit": "%"})
    assert found.of("val") == pytest.approx([0.012])


def test_missing_values_are_blank_in_every_spelling(tmp_path):
    spellings = ["NA", "n/a", "#N/A", "NaN", "NULL", "None", ".", "..", "\u2026", "-", "\u2013", "No data"]
    assert column(tmp_path, ["1"] * len(spellings), spellings).of("sd") == [None] * len(spellings)
    assert "rows 2-13: `val` is blank" in column(tmp_path, spellings).problem


def exposure(folder, *rows, table="exposure", **entry):
    return read(
        folder, table, "\n".join(["risk,location,category,level,val,sd,lower,upper,unit", *rows]), **entry
    )


def test_a_percentage_is_a_share_once(tmp_path):
    rows = [
        "Smoking,PER,a,,12%,,10 %,14%,",
        "Smoking,PER,b,,12,,10,14,percent",
        "Smoking,PER,c,,12%,,10,14,%",
    ]
    assert exposure(tmp_path, *rows).of("val", "lower", "upper") == [(0.12, 0.1, 0.14)] * 3
    assert read(tmp_path, "pafs", "risk,cause,val\nSmoking,Stroke,45%").of("val") == [0.45]


@pytest.mark.parametrize(
    ("table", "text"),
    [
        ("prevalence", "location,year,sex,age,cause,val\nPER,2020,M,0-4,Gout"),
        ("severity_splits", "cause,sequela,val\nGout,mild"),
        ("disability_weights", "cause,val\nGout"),
        ("disease_observations", "cause,location,year,measure,val\nGout,PER,2020,prevalence"),
        ("scenarios", "scenario,risk,category,val\nless,Smoking,current"),
    ],
)
def test_a_percentage_is_a_share_in_each_table_of_shares(tmp_path, table, text):
    assert read(tmp_path, table, text + ",12%").of("val") == [0.12]


def test_the_mend_of_a_percentage_names_a_column_of_its_table(tmp_path):
    text = "location,year,sex,age,cause,metric,val\nPER,2020,M,0-4,Gout,Rate,12%"
    assert read(tmp_path, "prevalence", text).problem.endswith("needs a blank `metric`.")


def test_a_percentage_of_energy_is_a_level(tmp_path):
    rows = ["Diet high in trans fatty acids,PER,,,2%,,,,", "Diet high in trans fatty acids,PER,,,2,,,,%"]
    assert exposure(tmp_path, *rows).of("val") == [2, 2]


@pytest.mark.parametrize(
    ("table", "text", "expected"),
    [
        ("exposure", "risk,location,val\nBMI,PER,27%", "has a percent sign"),
        ("exposure", "risk,location,val,unit\nBMI,PER,27,%", "is that of a share"),
        ("relative_risks", "risk,cause,category,val\nSmoking,Stroke,a,120%", "has a percent sign"),
        ("population", "location,year,sex,age,val\nPER,2020,M,0-4,5%", "has a percent sign"),
    ],
)
def test_a_percentage_of_what_is_no_share_is_refused(tmp_path, table, text, expected):
    assert expected in read(tmp_path, table, text).problem


def test_shares_under_a_unit_of_percent_are_doubted(tmp_path):
    assert "none is above 1" in exposure(tmp_path, "Smoking,PER,a,,0.45,,,,%").warning


# The pairs that clinical and environmental tables print side by side.
@pytest.mark.parametrize(
    ("risk", "given", "unit", "expected"),
    [
        ("LDL", 100, "mg/dL", 2.59),
        ("FPG", 126, "MG / DL", 7.0),
        ("SBP", 16, "kPa", 120),
        ("Radon", 4, "pCi/L", 148),
        ("Ozone", 100, "ug/m3", 51),
        ("Ozone", 0.07, "ppm", 70),
        ("NO2", 188, "µg/m³", 100),
        ("Diet high in sodium", 2300, "mg per day", 2.3),
        ("Diet high in sodium", 100, "mmol/24h", 2.3),
        ("Diet high in sodium", 5, "g salt/day", 1.97),
        ("Blood lead", 0.483, "umol/L", 10),
        ("Haemoglobin", 11, "g/dl", 110),
        ("Low physical activity", 10, "MET-hours/week", 600),
        ("BMI", 25, "kg/m2", 25),
    ],
)
def test_the_usual_units_are_converted(tmp_path, risk, given, unit, expected):
    found = exposure(tmp_path, f"{risk},PER,,,{given},{given},{given},{given},{unit}")
    assert found.of("val", "sd", "lower", "upper") == [pytest.approx((expected,) * 4, rel=0.004)]
    assert found.warnings == []


@pytest.mark.parametrize(
    ("table", "text", "expected"),
    [
        ("exposure", "location,category,level,val\nPER,high,4,0.2", {"level": 148, "val": 0.2}),
        ("tmrel", "lower,upper\n1,2", {"lower": 37, "upper": 74}),
        ("relative_risks", "cause,per,val,lower,upper\nStroke,2,3,2,4", {"per": 74, "val": 3, "upper": 4}),
        ("relative_risks", "cause,level,val\nStroke,2,3", {"level": 74, "val": 3}),
        ("exposure_observations", "location,year,val,se\nPER,2020,4,1", {"val": 148, "se": 37}),
        ("exposure_observations", "location,year,above,val\nPER,2020,4,0.1", {"above": 148, "val": 0.1}),
        ("scenarios", "scenario,val,sd\nless,4,1", {"val": 148, "sd": 37}),
        ("survey_microdata", "location,year,age,val\nPER,2020,40,4", {"val": 148, "age": 40}),
    ],
)
def test_only_levels_are_converted_in_each_table(tmp_path, table, text, expected):
    found = read(tmp_path, table, text, constants={"risk": "Radon", "unit": "pCi/L"})
    assert found.of(*expected) == [tuple(expected.values())]


def test_units_are_converted_to_the_studys_own(tmp_path):
    context = replace(built_in(), measures=Measures())
    context.measures.own_units["Residential radon"] = "pCi/L"
    found = exposure(tmp_path, "Radon,PER,,,148,,,,Bq/m3", "Radon,CHL,,,4,,,,", context=context)
    assert found.of("val") == pytest.approx([4, 4])


def test_a_surveys_sampling_unit_is_no_unit_of_measure(tmp_path):
    found = read(tmp_path, "survey_microdata", "risk,location,year,unit,val\nSBP,PER,2020,3,120")
    assert (found.of("val"), found.warnings) == ([120], [])


def test_an_unknown_unit_is_told(tmp_path):
    found = exposure(tmp_path, "Diet low in fruits,PER,,,3,,,,servings")
    assert "'servings' for Diet low in fruits, which is in g/day" in found.warning


@pytest.mark.parametrize(
    ("table", "text", "rows"),
    [
        ("exposure", "risk,location,val\nLDL,PER,3\nLDL,CHL,120", "row 3"),
        ("exposure", "risk,location,val,unit\nLDL,PER,3,mg/dL", "row 2"),
        ("exposure", "risk,location,category,level,val\nLDL,PER,a,90,0.5\nLDL,PER,b,150,0.5", "rows 2-3"),
        ("tmrel", "risk,lower,upper\nLDL,35,54", "row 2"),
        ("survey_microdata", "risk,location,year,val\nLDL,PER,2020,90\nLDL,PER,2020,150", "rows 2-3"),
    ],
)
def test_levels_in_another_unit_are_caught(tmp_path, table, text, rows):
    problem = read(tmp_path, table, text).problem
    assert problem.startswith(f"a.csv, {rows}: ")
    assert "High LDL cholesterol is outside the plausible 0.2 to 15 mmol/L" in problem


def test_one_extreme_person_or_a_marked_outlier_is_let_be(tmp_path):
    constants = {"risk": "LDL", "location": "PER", "year": 2020}
    assert read(tmp_path, "survey_microdata", "val\n3\n4\n19", constants=constants).of("val") == [3, 4, 19]
    assert read(tmp_path, "exposure_observations", "val,outlier\n120,yes", constants=constants).of("val") == [
        120
    ]


@pytest.mark.parametrize(("header", "first"), [("draw_{}", 0), ("draw{}", 0), ("Draw_{}", 1)])
@pytest.mark.parametrize("table", ["burden", "exposure", "relative_risks", "pafs"])
def test_draws_are_listed_by_number_and_summarised(tmp_path, table, header, first):
    labels = {"burden": "location,year,sex,age,cause,measure,metric\nPER,2020,M,0-4,Stroke,Deaths,Rate"}
    labels["exposure"] = "risk,location\nRadon,PER"
    names, row = labels.get(table, "risk,cause\nRadon,Stroke").split()
    order = np.random.default_rng(1).permutation(41)
    names += "".join("," + header.format(first + draw) for draw in order)
    found = read(tmp_path, table, names + "\n" + row + "".join(f",{draw**2}" for draw in order))
    # The mean of the squares of 0 to 40 is 40 x 81 / 6. A fortieth of the way is one step.
    assert found.of("val", "lower", "upper") == [pytest.approx((540, 1, 39**2))]
    assert (found.of("draws"), found.warnings) == ([[draw**2 for draw in range(41)]], [])


def test_draws_leave_given_summaries_alone_and_share_their_unit(tmp_path):
    text = "risk,location,unit,val,lower,upper,draw_0,draw_1\nRadon,PER,pCi/L,2,1,4,1,5\nRadon,CHL,,9,,,,"
    assert read(tmp_path, "exposure", text).of("val", "upper", "draws") == [
        (74, 148, [37, 185]),
        (9, None, None),
    ]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("val,draw_0,draw_1\n1,1,", "row 2: some of a row's draws are blank"),
        ("draw_0,draw_1\n,\nx,x", "row 3: `draws` is not a plain number"),
        ("draw_0,draw_1,draw1\n1,2,3", "two columns are for the same draw"),
    ],
)
def test_faulty_draws_are_refused(tmp_path, text, expected):
    assert (
        expected in read(tmp_path, "exposure", text, constants={"risk": "Radon", "location": "PER"}).problem
    )


def risk_draws(folder, summary, draws):
    header = "val,lower,upper" + "".join(f",draw_{number}" for number in range(len(draws)))
    text = f"{header}\n{summary},{','.join(map(str, draws))}"
    return read(folder, "relative_risks", text, constants={"risk": "Smoking", "cause": "Gout"})


@pytest.mark.parametrize("summary", ["1.5,1.3,1.7", "1.5,,", ",1.3,1.7"])
def test_draws_on_another_scale_are_refused(tmp_path, summary):
    assert "row 2: the mean of a row's draws is far" in risk_draws(tmp_path, summary, [0.35, 0.45]).problem


def test_skewed_draws_may_have_their_median_or_their_mean_as_val(tmp_path):
    draws = np.random.default_rng(1).lognormal(0, 1, 200)
    assert risk_draws(tmp_path, "1,0.14,7.1", draws).problems == []
    assert risk_draws(tmp_path, "11,1,1", [1] * 99 + [1001]).problems == []
