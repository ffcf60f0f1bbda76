"""Scenarios reach mechanisms' PAFs. Nepal is India's twin, with the scenarios' exposure."""

import numpy as np
import pandas as pd
import pytest

from burdenhouse.examples import write_example
from support import KEYS, Built, write_study

AMBIENT, HOUSEHOLD = "Ambient particulate matter pollution", "Household air pollution from solid fuels"
LIVER = ["Liver cancer due to alcohol use", "Liver cancer due to hepatitis B"]
HIV = "HIV/AIDS resulting in other diseases"
CAUSES = [
    *LIVER,
    HIV,
    "Major depressive disorder",
    *("Ischemic heart disease", "Diarrheal diseases", "Meningitis", "Esophageal cancer"),
    "Chronic obstructive pulmonary disease",
]
EXPOSURES = (
    "[Ss]moking|Cigarettes|Pack|[Aa]lcohol|sodium|systolic|[Ww]ater|treated"
    "|Household air|[Pp]articulate|[Bb]irth|Gestational|Neonatal|Height|stunting|Intimate|HIV incidence"
)
SCALED = {"Piped water": 1.2, "Diet high in sodium": 0.7, "Alcohol supply": 0.9, HOUSEHOLD: 0.5}
SETTINGS = f"""
draws: 0
scenarios:
  - {{name: water, rules: [{{risk: Piped water, scale: 1.2}}]}}
  - {{name: salt, rules: [{{risk: Diet high in sodium, scale: 0.7}}]}}
  - {{name: drink, rules: [{{risk: Alcohol supply, scale: 0.9}}]}}
  - name: air
    rules:
      - {{risk: {AMBIENT}, cap: 40}}
      - {{risk: {HOUSEHOLD}, category: wood, scale: 0.5}}
      - {{risk: {HOUSEHOLD}, category: coal, scale: 0.5}}
      - {{risk: {HOUSEHOLD}, category: crop, scale: 0.5}}
      - {{risk: {HOUSEHOLD}, category: dung, scale: 0.5}}
  - name: no smoking
    rules: [{{risk: Smoking, move: {{from: current}}}}, {{risk: Smoking, move: {{from: former}}}}]
  - {{name: taller, rules: [{{risk: Height-for-age z-score, shift: 0.3, locations: [India]}}]}}
  - {{name: peace, rules: [{{risk: Intimate partner violence, category: exposed, scale: 0}}]}}
  - {{name: dry, rules: [{{risk: Alcohol per drinker, scale: 0.5, locations: [Nepal]}}]}}
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    example = tmp_path_factory.mktemp("example")
    write_example("all-risks", example, places=1)
    names = "burden population covariates exposure grid_cells relative_risks shifts tmrel tobacco_supply"
    tables = {
        name: pd.read_csv(example / "inputs" / f"{name}.csv", low_memory=False) for name in names.split()
    }
    tables["burden"] = tables["burden"].query(
        "cause in @CAUSES and (measure == 'Deaths' or cause.str.match('Major'))"
    )
    for name in ("exposure", "grid_cells", "relative_risks", "shifts", "tmrel"):
        rows = tables[name]
        tables[name] = rows[rows.risk.str.contains(EXPOSURES) & (rows.risk != "Daily smoking")]
    abstaining = pd.DataFrame({"risk": ["Alcohol TMREL"], "location": "IND", "val": 0.0})
    tables["exposure"] = pd.concat([tables["exposure"], abstaining], ignore_index=True)
    twins = {name: rows.assign(location="NPL") for name, rows in tables.items() if "location" in rows}
    changed = ["val", "lower", "upper", "sd"]
    twins["exposure"][changed] = twins["exposure"][changed].mul(
        twins["exposure"].risk.map(SCALED).fillna(1), axis=0
    )
    twins["grid_cells"][changed[:3]] = twins["grid_cells"][changed[:3]].clip(upper=40)
    tables |= {name: pd.concat([tables[name], twin]) for name, twin in twins.items()}
    return Built(write_study(tmp_path_factory.mktemp("twins"), SETTINGS, **tables))


def impacts(built, scenario, risk, location="India"):
    rows = built.query(
        "from marts.avoidable_burden"
        f" where scenario = '{scenario}' and risk = '{risk}' and location = '{location}'"
    )
    rows = rows[rows.cause.isin(CAUSES) & (rows.sex != "Both") & ~rows.age.str.match("All|Age")]
    return rows.dropna(subset="paf").set_index(KEYS[1:]).paf


def pafs(built, location):
    return built.rows(location=location, sex=None, age=None).set_index(KEYS[1:]).paf


@pytest.mark.parametrize(
    ("scenario", "risk", "cause"),
    [
        ("water", "Unsafe water source", "Diarrheal diseases"),
        ("salt", "Diet high in sodium", "Ischemic heart disease"),
        ("drink", "High alcohol use", "Esophageal cancer"),
        ("air", "Particulate matter pollution", "Chronic obstructive pulmonary disease"),
        ("air", "Particulate matter pollution", "Meningitis"),
    ],
)
def test_the_impact_is_what_the_twins_pafs_imply(built, scenario, risk, cause):
    found = impacts(built, scenario, risk)
    found = found[found.index.get_level_values("cause") == cause]
    expected = 1 - (1 - pafs(built, "India")) / (1 - pafs(built, "Nepal"))
    assert found.max() > 0.002
    np.testing.assert_allclose(found, expected[found.index], rtol=2e-3, atol=1e-7)


def test_with_no_smokers_the_attributable_burden_is_avoided(built):
    found = impacts(built, "no smoking", "Smoking")
    assert found.max() > 0.2
    np.testing.assert_allclose(found, pafs(built, "India")[found.index], rtol=1e-9)


def test_a_derived_dose_can_be_changed_in_one_place_alone(built):
    assert impacts(built, "dry", "High alcohol use", "Nepal").max() > 0.01
    elsewhere = impacts(built, "dry", "High alcohol use")
    assert len(elsewhere)
    assert not elsewhere.any()


def test_sub_causes_lose_what_their_parent_would(built):
    """Their burden is its burden, and the one that is wholly alcohol's loses most."""
    rows = built.query(
        "select cause, paf from marts.avoidable_burden where scenario = 'drink' and location = 'India'"
        " and risk = 'High alcohol use' and sex = 'Male' and age = '50-54' and measure = 'Deaths'"
    ).set_index("cause")
    before, after = (
        built.query(
            "select val from intermediate.int_alcohol_results inner join intermediate.int_place_years"
            " using (place_year_id), intermediate.int_groups, staging.stg_causes"
            f" where variant_id = 0 and kind = 'paf' and location = '{place}' and group_id in group_ids"
            f" and cause_id in cause_ids and cause = '{LIVER[1]}'"
            " and int_groups.sex = 'Male' and age = '50-54'"
        ).val.item()
        for place in ("India", "Nepal")
    )
    impact = 1 - (1 - before) / (1 - after)
    assert rows.paf[LIVER[0]] == pytest.approx(impact / before, rel=1e-6)
    assert 0.05 < rows.paf[LIVER[0]] < 0.2


def test_a_shifted_z_score_keeps_its_spread(built):
    shares = built.query(
        "select category, ours.val as after, theirs.val as before from marts.scenario_exposure as ours"
        " inner join marts.exposure as theirs using (risk, location, sex, age, category)"
        " where scenario = 'taller' and location = 'India' and sex = 'Male' and age = '2-4'"
    ).set_index("category")
    assert shares.after["severe"] < 0.75 * shares.before["severe"]


def test_a_paf_that_rests_on_the_past_is_missing_and_not_unchanged(built):
    rows = built.query(
        "from marts.avoidable_burden where scenario = 'peace' and location = 'India' and sex = 'Female'"
        " and age = 'All ages' and risk = 'Intimate partner violence'"
    ).set_index("cause")
    assert np.isnan(rows.number[HIV])
    assert rows.number["Major depressive disorder"] > 0
    assert f"peace: Intimate partner violence and {HIV}" in built.warned()["scenario_reaches_every_pair"]
