"""PAFs from simulated exposure and burden, with relative risks that are built in, worked by hand."""

import pandas as pd
import pytest

from defaults.tables import FIRST_ROW, cell, write_workbook
from support import Built, refused, write_study

DIARRHEA, PNEUMONIA = "Diarrheal diseases", "Lower respiratory infections"
COPD, LUNG = "Chronic obstructive pulmonary disease", "Tracheal, bronchus, and lung cancer"
DEPRESSION, HEART = "Major depressive disorder", "Ischemic heart disease"
WATER, HANDS = "Unsafe water source", "No access to handwashing facility"
HOUSEHOLD, PARTNER = "Household air pollution from solid fuels", "Intimate partner violence"
HIV = "HIV/AIDS resulting in other diseases"
CHILDREN = ("0-6 days", "7-27 days", "1-5 months", "6-11 months", "12-23 months", "2-4", "5-9")
ADULTS = ("20-24", "25-29", "95+")
EXPOSURE = f"""
risk,location,sex,age,category,level,val
{WATER},PER,,,unimproved,,0.2
{WATER},PER,,,"improved, boiled or filtered",,0.3
{WATER},PER,,,High-quality piped,,0.5
Unsafe sanitation,PER,,,improved,,0.5
{HANDS},PER,,,no facility,,0.4
Ambient ozone pollution,PER,,,,,52.4
Nitrogen dioxide pollution,PER,,,,,15.4
Residential radon,PER,,,,,50
{HOUSEHOLD},PER,,,wood,100,0.25
Non-exclusive breastfeeding,PER,,0-5 months,none,,0.1
Non-exclusive breastfeeding,PER,,0-5 months,partial,,0.2
Discontinued breastfeeding,PER,,6-23 months,discontinued,,0.5
Child stunting,PER,,<5,severe,,0.1
Child stunting,PER,,<5,mild,,0.2
Child wasting,PER,,<5,severe,,0.05
Child underweight,PER,,<5,moderate,,0.1
Vitamin A deficiency,PER,,6-59 months,deficient,,0.4
Zinc deficiency,PER,,1-4,deficient,,0.5
Secondhand smoke,PER,,,exposed,,0.3
Childhood sexual abuse,PER,,10+,exposed,,0.1
{PARTNER},PER,Female,15+,exposed,,0.25
SBP,PER,,,,,130
"""
WORKBOOK = [
    ["Diet low in fruits"],
    [HEART, "100 g/day", "Both", "Both", None, cell(1.2), cell(1.1)],
    ["High systolic blood pressure"],
    ["Ischaemic heart disease", "10 mmHg", "Both", "Both", None, cell(2), cell(1.2)],
    ["Ischaemic stroke", "10 mmHg", "Both", "Both", None, cell(2), cell(1.2)],
    ["Endocarditis", "10 mmHg", "Both", "Both", None, cell(2), cell(1.2)],
]


def burden(ages, causes, measures=("Deaths", "YLDs")):
    return [
        {"location": "PER", "year": 2021, "sex": sex, "age": age, "cause": cause, "measure": measure}
        | {"metric": "Number", "val": 100}
        for sex in ("Male", "Female")
        for age in ages
        for cause in causes
        for measure in measures
    ]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    ages = (*CHILDREN, *ADULTS)
    rows = burden(ages, [DIARRHEA, PNEUMONIA, "Malaria", "Otitis media"]) + burden(ages[4:], ["Asthma"])
    rows += burden(ADULTS, [COPD, LUNG, HEART, "Breast cancer", "Alcohol use disorders"])
    rows += burden(ADULTS, [HIV])
    rows += burden(ADULTS, [DEPRESSION, "Cataract"], ["YLDs"])
    folder = write_study(
        tmp_path_factory.mktemp("built_in"),
        burden=pd.DataFrame(rows),
        exposure=EXPOSURE,
        relative_risks=f"risk,cause,age,category,val\n{HANDS},{PNEUMONIA},<5,no facility,3",
    )
    write_workbook(folder / "inputs" / "relative_risks.xlsx", WORKBOOK)
    return Built(folder, draws=0)


@pytest.mark.parametrize(
    ("risk", "cause", "age", "measure", "mean_risk"),
    [
        (WATER, DIARRHEA, "95+", "Deaths", 0.2 * 6.93 + 0.3 * 3.33 + 0.5),
        ("Unsafe sanitation", DIARRHEA, "0-6 days", "YLDs", 0.5 * 2.57 + 0.5),
        (HANDS, DIARRHEA, "25-29", "Deaths", 0.4 * 1.52 + 0.6),
        # The midpoints of the TMRELs are 32.4 and 5.4 ppb.
        ("Ambient ozone pollution", COPD, "25-29", "Deaths", 1.074**2),
        ("Nitrogen dioxide pollution", "Asthma", "5-9", "YLDs", 1.082**2),
        ("Residential radon", LUNG, "25-29", "YLDs", 1.102**0.5),
        (HOUSEHOLD, "Cataract", "95+", "YLDs", 0.25 * 2.56 + 0.75),
        ("Non-exclusive breastfeeding", DIARRHEA, "1-5 months", "Deaths", 0.1 * 3.6 + 0.2 * 2.63 + 0.7),
        ("Non-exclusive breastfeeding", PNEUMONIA, "7-27 days", "YLDs", 0.1 * 1.74 + 0.2 * 1.48 + 0.7),
        ("Discontinued breastfeeding", DIARRHEA, "6-11 months", "Deaths", 0.5 * 1.31 + 0.5),
        ("Child stunting", PNEUMONIA, "2-4", "Deaths", 0.1 * 9.5 + 0.2 * 2.5 + 0.7),
        ("Child stunting", PNEUMONIA, "2-4", "YLDs", 0.1 * 1.3 + 0.2 * 1.1 + 0.7),
        ("Child wasting", DIARRHEA, "1-5 months", "Deaths", 0.05 * 40.8 + 0.95),
        ("Child underweight", "Malaria", "6-11 months", "Deaths", 0.1 * 1.8 + 0.9),
        ("Vitamin A deficiency", DIARRHEA, "6-11 months", "Deaths", 0.4 * 1.25 + 0.6),
        ("Zinc deficiency", DIARRHEA, "2-4", "YLDs", 0.5 * 1.18 + 0.5),
        ("Secondhand smoke", "Otitis media", "5-9", "YLDs", 0.3 * 1.23 + 0.7),
        ("Secondhand smoke", "Breast cancer", "25-29", "Deaths", 0.3 * 1.04 + 0.7),
        ("Childhood sexual abuse", DEPRESSION, "20-24", "YLDs", 0.1 * 1.56 + 0.9),
        ("Childhood sexual abuse", "Alcohol use disorders", "20-24", "Deaths", 0.1 * 2.21 + 0.9),
        (PARTNER, DEPRESSION, "20-24", "YLDs", 0.25 * 1.54 + 0.75),
    ],
)
def test_exposure_and_burden_alone_give_the_paf(built, risk, cause, age, measure, mean_risk):
    row = built.row(location="Peru", risk=risk, cause=cause, sex="Female", age=age, measure=measure)
    assert row.paf == pytest.approx(1 - 1 / mean_risk, rel=1e-6)


def test_partner_violence_has_no_paf_for_hiv_without_its_incidence(built):
    """The built-in relative risk is of infection in a year, so alone it gives no share of HIV deaths."""
    row = built.row(location="Peru", risk=PARTNER, cause=HIV, sex="Female", age="20-24")
    assert pd.isna(row.paf)
    assert not row.is_complete
    assert "`HIV incidence`" in built.warned()["mechanisms_have_their_inputs"]


def attributed(built, risk, cause, **keys):
    return built.rows(location="Peru", risk=risk, cause=cause, **keys).number.sum()


@pytest.mark.parametrize(
    ("risk", "cause", "keys"),
    [
        ("Ambient ozone pollution", COPD, {"measure": "YLDs"}),
        ("Nitrogen dioxide pollution", "Asthma", {"measure": "Deaths"}),
        ("Nitrogen dioxide pollution", "Asthma", {"measure": "YLDs", "age": "20-24"}),
        ("Non-exclusive breastfeeding", DIARRHEA, {"age": "6-11 months"}),
        ("Child wasting", DIARRHEA, {"age": "7-27 days"}),
        ("Secondhand smoke", "Breast cancer", {"age": "20-24"}),
        (PARTNER, DEPRESSION, {"measure": "YLDs", "sex": "Male"}),
    ],
)
def test_a_pair_stops_where_its_chapter_does(built, risk, cause, keys):
    assert attributed(built, risk, cause, **keys) == 0
    assert attributed(built, risk, cause, measure=None) > 0


def test_own_rows_replace_the_whole_of_their_pair_and_no_other(built):
    # Six ages under 5 and two sexes, with 100 deaths each. Older people have no relative risk left.
    assert attributed(built, HANDS, PNEUMONIA) == pytest.approx(1200 * (1 - 1 / (0.4 * 3 + 0.6)))
    curves = built.query(f"select distinct cause, citation from marts.risk_curves where risk = '{HANDS}'")
    assert dict(curves.fillna("").values) == {DIARRHEA: "Handwashing, table 3", PNEUMONIA: ""}


def test_a_workbook_row_of_many_values_has_one_fate_and_unneeded_rows_leave_no_gap(built):
    assert attributed(built, "High systolic blood pressure", HEART, age="25-29") == pytest.approx(200 * 0.75)
    columns = "row_number, coalesce(reason, fate) as fate"
    records = built.query(f"select {columns} from audit.records where path like '%.xlsx' order by row_number")
    assert records.row_number.tolist() == list(range(FIRST_ROW, FIRST_ROW + len(WORKBOOK)))
    assert [" ".join(fate.split()[:2]) for fate in records.fate] == [
        *("a heading", "no exposure", "a heading", "used", "no burden", "no burden")
    ]
    assert "exposure_is_not_missing" not in built.warned()
    assert "Diet low in fruits" not in set(built.mart.risk)


def test_gbd_2019s_ages_are_refused_only_where_the_printed_risks_differ_inside_them(tmp_path):
    ages = ("0-6 days", "7-27 days", "28-364 days", "1-4")
    rows = (
        burden(ages, [DIARRHEA, "Malaria"])
        + burden(["25-34"], [HEART])
        + burden(["25-34"], [COPD], ["DALYs"])
    )
    exposure = f"""
        risk,location,category,val
        {WATER},PER,unimproved,0.2
        Zinc deficiency,PER,deficient,0.2
        Child stunting,PER,severe,0.2
        Vitamin A deficiency,PER,deficient,0.2
        Child underweight,PER,severe,0.2
        Ambient ozone pollution,PER,,50
        SBP,PER,,130
    """
    write_workbook(tmp_path / "inputs" / "relative_risks.xlsx", WORKBOOK)
    # With its own diarrhoea, underweight is left with malaria, whose risks are the same at every age.
    own = f"risk,cause,category,val\nChild underweight,{DIARRHEA},severe,2"
    failed = refused(
        tmp_path,
        burden=pd.DataFrame(rows).assign(sex="Both").drop_duplicates(),
        exposure=exposure,
        relative_risks=own,
    )
    place, *details, _ = failed["relative_risks_fit_the_burden"].splitlines()
    assert place.startswith(f"inputs/relative_risks.xlsx, row {FIRST_ROW + 3}: ")
    assert sorted(detail.strip() for detail in details) == [
        "Child stunting: the burden has Both, 1-4",
        "Child stunting: the burden has Both, 28-364 days",
        "High systolic blood pressure: the burden has Both, 25-34",
        "Vitamin A deficiency: the burden has Both, 28-364 days",
    ]
    assert f"Ambient ozone pollution and {COPD}" in failed["dalys_need_not_be_split"]
