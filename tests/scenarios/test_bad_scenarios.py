"""Scenarios that cannot mean anything are refused, by their row or their rule."""

import pandas as pd
import pytest

import burdenhouse
from scenarios import policy_study as study
from scenarios.policy_study import AMBIENT, BMI, HOUSEHOLD, PM, SBP, SMOKING
from support import refused, write_study

RULES = f"""
draws: 0
scenarios:
  - {{name: a, rules: [{{risk: {SBP}, shift: -5, ages: 50+}}]}}
  - {{name: b, rules: [{{risk: Tobacco, scale: 0.5}}, {{risk: {BMI}, cap: 25, locations: [France]}},
      {{risk: {PM}, cap: 5}}]}}
  - {{name: c}}
  - {{name: d, rules: [{{risk: {SMOKING}, scale: 0.5}}, {{risk: {SMOKING}, move: {{from: curent}}}}]}}
  - {{name: e, rules: [{{risk: {AMBIENT}, remove: 1}}, {{risk: {HOUSEHOLD}, cap: 1}},
      {{risk: Piped water, remove: 1}}]}}
  - {{name: f, rules: [{{risk: {SMOKING}, category: current, shift: 0.65}}, {{risk: {AMBIENT}, shift: -50}}]}}
  - {{name: g, rules: [{{risk: {SMOKING}, move: {{from: current, to: quit}}}}]}}
  - {{name: h, rules: [{{risk: Piped water, scale: 9}}]}}
  - {{name: i, rules: [{{risk: Metabolic risks, remove: 0.5}}, {{risk: {BMI}, remove: 1}}]}}
"""
ROWS = f"scenario,risk,year,val\nlater,{BMI},2040,25\n"
WATER = "".join(
    f"India,{name},,,,0.5,,\n"
    for name in (
        "Piped water",
        "Improved water among non-piped",
        "Contamination of piped water",
        "No household water treatment",
        "Boiling or filtering among treated",
    )
)


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    burden = study.BURDEN[study.BURDEN.cause == study.IHD].assign(cause="Diarrheal diseases")
    tables = {"burden": pd.concat([study.BURDEN, burden]), "exposure": study.EXPOSURE + WATER}
    tables["pafs"] = f"risk,cause,val\nMetabolic risks,{study.IHD},0.5"
    return refused(
        tmp_path_factory.mktemp("bad_scenarios"), RULES, **study.TABLES | tables | {"scenarios": ROWS}
    )


@pytest.mark.parametrize(
    ("check", "detail"),
    [
        ("scenario_fits_the_burden", "study.yml, a, rule 1: the burden has Female, 25-59"),
        ("scenario_reaches_some_burden", "b, rule 1: Tobacco"),
        ("scenario_reaches_some_burden", f"b, rule 2: {BMI}"),
        ("scenario_reaches_some_burden", "c has no rules"),
        ("scenario_reaches_some_burden", "inputs/scenarios.csv, row 2"),
        ("scenario_rule_suits_the_exposure", "d, rule 1: Smoking has no mean and no levels"),
        (
            "scenario_rule_suits_the_exposure",
            "d, rule 2: Smoking has no category curent, but: current, former",
        ),
        ("scenario_rule_suits_the_exposure", f"e, rule 1: {AMBIENT} shares its curves"),
        ("scenario_rule_suits_the_exposure", "e, rule 3: Piped water is an indicator"),
        ("scenario_exposure_is_possible", "f: Smoking has shares that sum to more than 1"),
        ("scenario_exposure_is_possible", f"f: {AMBIENT} falls below 0"),
        ("scenario_rule_suits_the_exposure", "g, rule 1: Smoking has no category quit"),
        ("scenario_reaches_some_burden", f"b, rule 3: {PM}"),
        ("exposure_has_a_relative_risk", "in a scenario, Smoking, category quit"),
        ("scenario_suits_the_mechanism", "h: Piped water: its shares come to more than 1"),
        ("removal_is_not_stood_for", f"i, rule 2: {BMI} is under Metabolic risks"),
    ],
)
def test_a_scenario_that_does_not_fit_the_study_is_named(failed, check, detail):
    assert detail in failed[check]


def test_impossible_rows_are_named(tmp_path):
    rows = f"scenario,risk,category,val\na,{SMOKING},current,45\na,{BMI},,25\nb,{BMI},,25\nb,{BMI},,26\n"
    message = refused(tmp_path, **study.TABLES | {"scenarios": rows})["scenario_rows_are_sound"]
    assert message.startswith("inputs/scenarios.csv, rows 2, 4-5: ")


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        (f"{{risk: {SBP}}}", "Give one of cap, floor"),
        (f"{{risk: {SBP}, cap: 140, shift: -5}}", "Give one of cap, floor"),
        (f"{{risk: {SBP}, shfit: -5}}", "unknown key. Nearest known: 'shift'"),
        (f"{{risk: {SMOKING}, move: {{from: current, share: 50}}}}", "50 is not allowed"),
    ],
)
def test_a_rule_that_cannot_be_read_is_named(tmp_path, rule, message):
    with pytest.raises(burdenhouse.InputError, match=f"(?s)scenarios, entry 1, rules, entry 1.*{message}"):
        burdenhouse.build(write_study(tmp_path, f"scenarios: [{{name: a, rules: [{rule}]}}]"))
