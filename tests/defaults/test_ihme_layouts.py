"""Simulated files in the layouts of IHME's workbook and PM2.5 curves, through the intake alone."""

import pytest

from defaults.tables import FIRST_ROW, cell, load, values, write_curve, write_workbook
from support import write_study

HEART, PM = "Ischemic heart disease", "Particulate matter pollution"
EXPOSURE = """
risk,location,category,val
SBP,PER,,130
LDL,PER,,3
FPG,PER,,6
Diet low in fruits,PER,,100
Iron deficiency,PER,,120
Child wasting,PER,severe,0.1
BMI,PER,obese,0.2
Ambient PM2.5,PER,,30
"""
WORKBOOK = "inputs/relative_risks.xlsx"


def loaded(folder, *rows, **tables):
    write_workbook(write_study(folder, exposure=EXPOSURE, **tables) / WORKBOOK, rows)
    return load(folder)


def row(label, val=1.5, cause="Ischaemic heart disease"):
    return [cause, label, "Both", "Both", cell(val)]


def test_a_row_gives_a_value_for_each_age_under_its_own_row_number(tmp_path):
    by_age = ["Ischaemic heart disease", "10 mmHg", "morbidity", "Females", None]
    found = loaded(
        tmp_path, ["High systolic blood pressure"], [], [*by_age, "2 \n (1.5 to 2.5)", "1\n(1.0 - 1.0)\n"]
    )
    assert found.problems == found.warnings == []
    assert set(values(found.relative_risks, "row", "cause", "sex", "measure", "per")) == {
        (FIRST_ROW + 2, HEART, "Female", "morbidity", 10)
    }
    assert values(found.relative_risks, "age_start", "age_end", "val", "lower", "upper") == [
        (25, 30, 2, 1.5, 2.5),
        (95, 125, 1, 1, 1),
    ]
    assert found.reasons == {FIRST_ROW: "a heading or a note"}
    assert found.sources.row_count.tolist() == [8, 2]


@pytest.mark.parametrize(
    ("heading", "label", "per"),
    [
        ("High LDL cholesterol", "mmol/L", 1),
        ("High fasting plasma glucose (continuous)", "mmol/L", 1),
        ("Diet low in fruits", "100 g/day", -100),
        ("Iron deficiency", "1 g/dL", -10),
    ],
)
def test_a_lone_dose_is_a_step_towards_harm_in_our_unit(tmp_path, heading, label, per):
    assert values(loaded(tmp_path, [heading], row(label)).relative_risks, "per", "val") == [(per, 1.5)]


def test_several_doses_are_a_curve_and_categories_take_our_names(tmp_path):
    found = loaded(
        tmp_path,
        *(["Diet low in fruits"], row("0 g/day", 1), row("100 g/day", 0.8)),
        *(["Child wasting"], row("<-3 sd", 4, "Measles"), row("-1 sd and above", 1, "Measles")),
    ).relative_risks
    assert values(found[:2], "level", "val") == [(0, 1), (100, 0.8)]
    assert values(found[2:], "category", "val") == [("severe", 4), ("none", 1)]
    assert found.per.isna().all()


@pytest.mark.parametrize(
    ("heading", "rows", "reason", "is_warned"),
    [
        (
            "Residential radon",
            [row("100 Bq/m3"), ["Asthma", "?", "?", "?", "?"]],
            "no exposure to its",
            False,
        ),
        ("SBP", [row("10 mmHg", cause="Hypertensive heart disease")], "PAF of 1", False),
        ("SBP", [row("10 mmHg", cause="Ischaemic stroke")], "its own values", False),
        ("Moonlight", [row("Exposed")], "'Moonlight' is not a known risk", True),
        ("SBP", [row("10 mmHg", cause="Heartache")], "'Heartache' is not a known cause", True),
        ("SBP", [row("1 kPa")], "'1 kPa' is not in the risk's built-in unit", True),
        ("Diet low in fruits", [row("0 g/day"), row("100 g/day"), row("3 servings")], "'3 servings'", True),
        ("Diet low in fruits", [row("100 g/day", 0.8)], "for more or for less", True),
        ("High LDL cholesterol", [row("mmol/L")], "a unit of its own", True),
        ("High fasting plasma glucose (categorical)", [row("Diabetic")], "only a mean", True),
        ("High body-mass index in adults", [row("5 kg/m2")], "only categories", True),
    ],
)
def test_rows_that_cannot_be_used_are_set_aside_with_a_reason(tmp_path, heading, rows, reason, is_warned):
    own = {"pafs": "risk,cause,val\nSBP,Stroke,0.5", "risks": "risk,parent,unit\nLDL,Metabolic risks,mg/dL"}
    found = loaded(tmp_path, [heading], *rows, **own)
    assert found.relative_risks.empty
    assert found.problems == []
    assert [reason in found.reasons[FIRST_ROW + 1 + number] for number in range(len(rows))] == [True] * len(
        rows
    )
    assert [warning.startswith(f"{WORKBOOK}, row") for warning in found.warnings] == [True] * is_warned


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["10 mmHg", "Both", "Both", "1,5 (1,2 to 1,9)"], "is not a relative risk"),
        (["10 mmHg", "Both", "Lads", cell(2)], "unknown sex"),
        (["10 mmHg", "Both", "Both"], "no relative risk at any age"),
        (["10 mmHg", "Both", "Both", None, None, None, cell(2)], "a column with no age"),
        ([None, "Both", "Both", cell(2)], "is blank"),
    ],
)
def test_a_needed_row_that_cannot_be_read_is_an_error_at_its_sheet_row(tmp_path, cells, expected):
    (problem,) = loaded(tmp_path, ["SBP"], [], [HEART, *cells]).problems
    assert problem.startswith(f"{WORKBOOK}, row {FIRST_ROW + 2}: ")
    assert expected in problem


def test_a_risk_with_a_mechanism_gives_its_rows_to_the_indicator_that_has_the_curves(tmp_path):
    onsets = ["exposed in current year", "exposed 1 year prior", "never, or exposed over 1 years prior"]
    rows = [["Iron deficiency"], row("1 g/dL"), ["Bullying victimization"], *map(row, onsets)]
    exposure = "risk,location,val\nHaemoglobin,PER,120\nBullying among pupils,PER,0.2"
    write_workbook(write_study(tmp_path, exposure=exposure) / WORKBOOK, rows)
    found = load(tmp_path).relative_risks
    assert values(found[:1], "risk", "per") == [("Haemoglobin", -10)]
    assert values(found[1:], "risk", "level") == [("Years since first bullied", years) for years in (0, 1, 2)]
    assert found.category.isna().all()


def curves(folder, exposure=EXPOSURE):
    settings = "inputs: [{table: relative_risks, path: curves}]"
    return load(write_study(folder, settings, exposure=exposure))


def test_a_folder_of_curves_gives_causes_and_ages(tmp_path):
    for label in ("cvd_ihd_25", "cvd_stroke_95", "lri", "ptb", "cvd_ihd_27"):
        write_curve(tmp_path / "curves", label)
    write_curve(tmp_path / "curves", "t2_dm", name="renamed.csv")
    unlabelled = write_curve(tmp_path / "curves", "resp_copd")
    unlabelled.write_text("exposure_spline,mean,lower,upper\n0,1,1,1\n50,1.5,1.4,1.6")
    found = curves(tmp_path)
    assert set(values(found.relative_risks, "risk", "cause", "age_start", "age_end")) == {
        (PM, HEART, 25, 30),
        (PM, "Stroke", 95, 125),
        (PM, "Lower respiratory infections", 0, 125),
        (PM, "Diabetes mellitus type 2", 25, 125),
        (PM, "Chronic obstructive pulmonary disease", 25, 125),
    }
    points = set(values(found.relative_risks, "row", "level", "val", "lower", "upper"))
    assert points == {(2, 0, 1, 1, 1), (3, 50, 1.5, 1.4, 1.6)}
    assert len(found.set_aside_rows) == 4
    (warning,) = found.warnings
    assert "CVD_IHD_27_Y2021M01D06.CSV, rows 2-3: set aside: unknown outcome or age" in warning


def test_a_shift_goes_to_shifts_if_its_mediator_has_exposure(tmp_path):
    for label in ("bw", "ga"):
        write_curve(tmp_path / "curves", label, [(0, 0), (50, -60)])
    alone = curves(tmp_path)
    assert alone.shifts.empty
    assert set(alone.set_aside_rows.reason) == {"no exposure to its mediator"}
    found = curves(tmp_path, EXPOSURE + "Birthweight,PER,,3200\nGestational age,PER,,39")
    assert found.relative_risks.empty
    assert values(found.shifts, "risk", "mediator", "level", "val") == [
        (PM, mediator, *point)
        for mediator in ("Birthweight", "Gestational age")
        for point in [(0, 0), (50, -60)]
    ]
    assert found.sources.input_table.tolist()[-2:] == ["shifts", "shifts"]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("lri,60,NA,1,2", "row 4: `mean` is not a plain number"),
        ("lri,60,1", "row 4: the number of values differs"),
        ("t2_dm,60,1.5,1,2", "does not name exactly one outcome"),
    ],
)
def test_a_damaged_curve_is_an_error(tmp_path, line, expected):
    path = write_curve(tmp_path / "curves", "lri")
    path.write_text(f"{path.read_text()}\n{line}\n")
    (problem,) = curves(tmp_path).problems
    assert expected in problem
