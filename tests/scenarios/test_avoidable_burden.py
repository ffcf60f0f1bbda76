"""Scenarios through a build, against mean relative risks worked out apart."""

import numpy as np
import pandas as pd
import pytest

from scenarios import policy_study as study
from scenarios.policy_study import (
    AMBIENT,
    BMI,
    COPD,
    DEATHS,
    EVERY_RISK,
    FRUIT,
    HOUSEHOLD,
    HYPERTENSIVE,
    IHD,
    MEDIATED,
    PM,
    SBP,
    SMOKING,
    fruit,
    particles,
    pressure,
    smoking,
    weight,
)
from support import ESTIMATES, KEYS, Built, assert_parts_are_as_declared, write_study


@pytest.fixture(scope="module")
def central(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("central"), study.SETTINGS, **study.TABLES), draws=0)


@pytest.fixture(scope="module")
def drawn(tmp_path_factory):
    settings = study.SETTINGS + "partition_size: 1\n"
    return Built(write_study(tmp_path_factory.mktemp("drawn"), settings, **study.TABLES), draws=40)


def avoided(built, scenario, **keys):
    rows = built.query(f"from marts.avoidable_burden where scenario = '{scenario}'")
    for column, value in ({"location": "India", "sex": "Both", "age": "All ages"} | keys).items():
        rows = rows[rows[column] == value]
    return rows


def fraction(built, scenario, risk, cause, **keys):
    (found,) = avoided(built, scenario, risk=risk, cause=cause, **keys).paf
    return found


@pytest.mark.parametrize(
    ("scenario", "risk", "cause", "ratio"),
    [
        ("cap", SBP, IHD, lambda: pressure(cap=140) / pressure()),
        ("no spread", SBP, IHD, lambda: 1.3**2 / pressure()),
        ("slimmer", BMI, IHD, lambda: weight(26) / weight()),
        ("fruit", FRUIT, IHD, lambda: fruit(200) / fruit()),
        ("guideline", AMBIENT, COPD, lambda: particles(ambient=10) / particles()),
        ("fewer stoves", HOUSEHOLD, COPD, lambda: particles(stoves=0.2) / particles()),
        ("chimneys", HOUSEHOLD, COPD, lambda: particles(excess=10) / particles()),
        ("clean air", PM, COPD, lambda: particles(10, 0) / particles()),
        ("masks", PM, COPD, lambda: (1 + 0.7 * (particles(excess=10) - 1)) / particles()),
        ("by place", BMI, IHD, lambda: weight(26) / weight()),
        ("a third", SBP, IHD, lambda: (1 + 0.7 * (pressure() - 1)) / pressure()),
        # 2019 is the second of eight years.
        ("slow", SMOKING, COPD, lambda: 0.75 + 0.25 * smoking(current=0) / smoking()),
    ],
)
def test_the_impact_is_one_less_the_ratio_of_mean_risks(central, scenario, risk, cause, ratio):
    for row in (risk, EVERY_RISK):
        assert fraction(central, scenario, row, cause) == pytest.approx(1 - ratio(), rel=1e-3)


def test_a_rule_reaches_only_the_people_that_it_names(central):
    impact = 1 - smoking(0.15, 0.25) / smoking()
    assert fraction(central, "quit", SMOKING, COPD, location="Nepal", sex="Male", age="60+") == pytest.approx(
        impact
    )
    assert fraction(central, "quit", SMOKING, COPD) == 0
    (both,) = avoided(central, "quit", location="South Asia", risk=EVERY_RISK, cause=COPD).itertuples()
    assert (both.number, both.paf) == pytest.approx((impact * DEATHS[COPD], impact / 8))


def test_the_nearest_places_row_holds_and_more_exposure_is_a_negative_saving(central):
    assert fraction(central, "by place", BMI, IHD, location="Nepal") == pytest.approx(1 - 1.4**0.4)


def test_a_mediator_takes_from_a_risk_only_as_much_as_it_is_itself_lowered(central):
    lowered = pressure(135 * 0.95, 15 * 0.95)
    direct = 1 - MEDIATED * (pressure() - lowered) / (pressure() - 1)
    ratio = lowered / pressure() * (1 + direct * (weight(26) - 1)) / (1 + direct * (weight() - 1))
    assert fraction(central, "both", EVERY_RISK, IHD) == pytest.approx(1 - ratio, rel=1e-3)
    alone = fraction(central, "slimmer", EVERY_RISK, IHD)
    assert fraction(central, "both", BMI, IHD) == pytest.approx(alone)
    assert fraction(central, "idle cap", EVERY_RISK, IHD) == pytest.approx(alone, rel=1e-4)


@pytest.mark.parametrize("scenario", ["clean air", "masks"])
def test_two_risks_on_one_curve_are_reported_only_together(central, scenario):
    assert not set(avoided(central, scenario).risk) & {AMBIENT, HOUSEHOLD}


def test_a_paf_of_one_can_be_removed_but_says_nothing_of_another_exposure(central):
    rows = avoided(central, "cap", location="Nepal", risk=SBP).set_index("cause")
    assert np.isnan(rows.number[HYPERTENSIVE])
    assert "exposure" in rows.lacks["All causes"]
    assert f"cap: {SBP} and {HYPERTENSIVE}" in central.warned()["scenario_reaches_every_pair"]
    assert fraction(central, "a third", SBP, HYPERTENSIVE, location="Nepal") == pytest.approx(0.3)


def test_rows_that_drop_a_spread_are_pointed_out(central):
    message = central.warned()["scenario_rows_restate_the_exposure"]
    assert message.startswith("inputs/scenarios.csv, row 18: ")
    assert "TMREL" not in message


def test_the_changed_exposure_is_shown(central):
    rows = central.query(
        "from marts.scenario_exposure where scenario in ('quit', 'cap') and location = 'Nepal'"
    )
    assert rows[rows.scenario == "quit"].set_index("category").val.to_dict() == {
        "current": 0.15,
        "former": 0.25,
    }
    assert rows[rows.scenario == "cap"].cap.tolist() == [140] * 4


def test_a_scenario_equal_to_the_baseline_is_exactly_zero_in_every_draw(drawn):
    rows = drawn.query("from marts.avoidable_draws where scenario = 'same'")
    assert {SBP, BMI, FRUIT, SMOKING, PM, EVERY_RISK} <= set(rows.risk)
    assert not np.stack(rows.draws).any()


@pytest.mark.parametrize(("scenario", "places"), [("TMREL", "'India'"), ("gone", "'Nepal', 'South Asia'")])
def test_a_scenario_at_the_tmrel_gives_the_attributable_burden_in_every_draw(drawn, scenario, places):
    where = f"where location in ({places})"
    ours = drawn.query(f"from marts.avoidable_draws {where} and scenario = '{scenario}'")
    theirs = drawn.query(f"from marts.attributable_draws {where}")
    theirs = theirs[~theirs.risk.isin([AMBIENT, HOUSEHOLD] if scenario == "TMREL" else [])]
    both = theirs.merge(ours, "outer", on=KEYS, validate="1:1")
    assert len(both) > 100
    np.testing.assert_allclose(np.stack(both.draws_y), np.stack(both.draws_x), rtol=1e-4)
    mart = drawn.query(f"from marts.avoidable_burden {where} and scenario = '{scenario}'")
    mart = mart.sort_values(KEYS, ignore_index=True)
    expected = drawn.mart.merge(mart[KEYS])
    pd.testing.assert_frame_equal(mart[[*ESTIMATES, "lacks"]], expected[[*ESTIMATES, "lacks"]], rtol=1e-4)


def test_a_rule_acts_on_each_draw_of_the_exposure(drawn):
    """A shift's impact is the same at any mean, so only the relative risk's interval is left in it."""
    (row,) = avoided(drawn, "slimmer", risk=BMI, cause=IHD).itertuples()
    assert (row.paf_lower, row.paf_upper) == pytest.approx((1 - 1.3**-0.4, 1 - 1.5**-0.4), abs=0.003)


def test_the_part_is_as_declared(central):
    assert_parts_are_as_declared(central, "scenarios")
