"""Studies in which a mechanism, a built-in value and the study's own rows reach the same pair."""

import pandas as pd
import pytest

from support import Built, refused, write_study
from together.faults import WARNINGS

PRESSURE, SODIUM, HEART = "High systolic blood pressure", "Diet high in sodium", "Ischemic heart disease"
CAUSES = (HEART, "Stroke", "HIV/AIDS", "Chronic kidney disease due to hypertension", "Diarrheal diseases")
EXPOSURE = f"""\
risk,category,val
{PRESSURE},,130
{SODIUM},,5
HIV from sexual transmission,,0.8
Unsafe sanitation,unimproved,0.5
"""


def study(folder, settings=""):
    cells = pd.MultiIndex.from_product([("PER", "CHL"), CAUSES], names=["location", "cause"]).to_frame()
    rows = EXPOSURE.splitlines()
    return write_study(
        folder,
        f"draws: 0\n{settings}",
        burden=cells.assign(year=2020, sex="Both", age="All ages", measure="Deaths", metric="Number", val=10),
        exposure="\n".join(
            [f"location,{rows[0]}", *(f"{place},{row}" for place in ("PER", "CHL") for row in rows[1:])]
        ),
        relative_risks=pd.DataFrame({"cause": [HEART, "Ischemic stroke", "Chronic kidney disease"]}).assign(
            risk=PRESSURE, per=10, val=1.2
        ),
        shifts=f"risk,mediator,per,val\n{SODIUM},{PRESSURE},1,2",
        pafs="risk,cause,location,val\nUnsafe sex,HIV/AIDS,PER,0.7",
    )


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return Built(study(tmp_path_factory.mktemp("together")))


@pytest.mark.parametrize("name", WARNINGS)
def test_what_is_displaced_or_left_out_is_named(built, name):
    assert WARNINGS[name] in built.warned()[name]


def test_a_mechanisms_pair_inside_a_wider_cause_marks_its_totals_incomplete(built):
    assert built.row(location="Peru", risk=SODIUM, cause=HEART).is_complete
    gaps = built.query(
        "select distinct cause from intermediate.int_burden_gaps inner join staging.stg_risks using (risk_id)"
        f" inner join staging.stg_causes using (cause_id) where risk = '{SODIUM}'"
    )
    assert "Ischemic stroke" in set(gaps.cause)
    assert "causes" in built.row(location="Peru", risk=SODIUM, cause="Cardiovascular diseases").lacks


def test_built_in_relative_risks_can_be_turned_off(built, tmp_path):
    # Table 5 of the sanitation chapter: 3.22 for unimproved.
    found = built.row(location="Peru", risk="Unsafe sanitation", cause="Diarrheal diseases")
    assert found.paf == pytest.approx(1 - 1 / (1 + 0.5 * 2.22))
    assert Built(study(tmp_path, "built_in_relative_risks: false")).rows(risk="Unsafe sanitation").empty


def test_a_slip_in_a_doses_unit_is_refused_and_half_a_fracture_is_not_taken_for_the_whole(tmp_path):
    cells = pd.DataFrame({"cause": [HEART, "Falls"], "sex": "Male", "age": "60-64"})
    checks = refused(
        tmp_path,
        "draws: 0",
        burden=cells.assign(location="PER", year=2020, measure="Deaths", metric="Number", val=10),
        exposure="""
            risk,location,category,val,sd
            Smoking,PER,current,0.3,
            Smoking,PER,former,0,
            Pack-years of current smokers,PER,,30,25
            """,
        relative_risks=f"""
            risk,cause,category,level,per,val
            Pack-years of current smokers,{HEART},,,1,1.3
            Years since quitting smoking,{HEART},,0,,2
            Years since quitting smoking,{HEART},,40,,1
            Smoking,Hip fracture,current,,,1.5
            """,
        fracture_shares="cause,fracture,val\nFalls,Hip fracture,0.4\nFalls,Non-hip fracture,0.3",
    )
    assert "Smoking: A mean relative risk is above a million" in checks["mechanisms_can_run"]
    assert "relative risks for each fracture that has a share" in checks["mechanisms_have_their_inputs"]
