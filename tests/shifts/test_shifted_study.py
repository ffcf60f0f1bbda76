"""One build, whose PAFs are worked by hand or by brute force."""

import numpy as np
import pytest

from shifts import faults
from shifts import shifted_people as brute
from shifts import shifted_study as s
from support import Built, assert_names_rows, assert_parts_are_as_declared, write_study

# Central TMRELs: 110 mmHg, 3 g of sodium, 345 g of fruit, 5.1 mmol/L and 21.5 kg/m².
PRESSURES = brute.people(135, 18)
CURVES = {
    s.HEART: brute.log_linear(1.4, 10, 110),
    s.STROKE: brute.curve([100, 120, 160, 240], [1, 1.2, 3, 4], 110),
    s.HYPERTENSIVE: brute.log_linear(1.8, 10, 110),
}
# Born in mid-1958: the rise to 20 in 1970, then straight lines through 8 in 2000 and 3 in 2021.
RISEN = (1964.25 - 1920) / 50
BONE_LEAD = 0.05 * (11.5 * (RISEN * 20 + (1 - RISEN) * 0.016) + 30 * 14 + 21 * 5.5)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    return Built(write_study(tmp_path_factory.mktemp("shifts"), s.SETTINGS, **s.TABLES))


def cell(built, risk, cause, location="Peru", age="60-64"):
    return built.rows(risk=risk, cause=cause, location=location, age=age, sex="Female", measure="YLDs")


def paf(built, *keys, **more):
    return cell(built, *keys, **more).paf.item()


def through_pressure(cause, shifts):
    return 1 - 1 / brute.shifted_risk(CURVES[cause], PRESSURES, shifts).mean()


@pytest.mark.parametrize("cause", CURVES)
def test_sodium_above_its_tmrel_shifts_blood_pressure(built, cause):
    shifts = 2 * np.maximum(brute.people(4, 1.2, 2000) - 3, 0)
    assert paf(built, s.SODIUM, cause) == pytest.approx(through_pressure(cause, shifts), rel=1e-3)


def test_a_lack_of_something_good_shifts_it_too(built):
    assert paf(built, s.FRUIT, s.HEART, "Chile") == pytest.approx(1 - 1.4**-0.2)


def test_a_pair_with_relative_risks_of_its_own_keeps_them(built):
    assert paf(built, s.SODIUM, s.ANEURYSM) == pytest.approx(0, abs=1e-9)


def test_a_pair_applies_at_the_ages_of_its_mediators_curves(built):
    assert cell(built, s.SODIUM, s.HEART, age="20-24").empty
    assert "exposure" not in cell(built, s.SODIUM, s.HEART, age="All ages").lacks.item()


def test_only_a_risk_without_listed_pairs_takes_all_its_mediators_causes(built):
    assert cell(built, s.SODIUM, s.ENDOCARDITIS).empty
    assert paf(built, s.OWN, s.ENDOCARDITIS, "Chile") == pytest.approx(1 - 1.1**-0.3)


def test_two_mediators_multiply_in_each_person(built):
    tense = brute.shifted_risk(CURVES[s.HEART], PRESSURES, 6).item() * 1.2
    assert paf(built, s.OWN, s.HEART) == pytest.approx(1 - 1 / (0.75 + 0.25 * tense), rel=1e-3)


def test_curves_for_shifts_leave_the_mediator_its_paf_of_one(built):
    assert paf(built, s.PRESSURE, s.HYPERTENSIVE) == paf(built, "All risk factors", s.HYPERTENSIVE) == 1


@pytest.mark.parametrize(
    ("keys", "lacks"),
    [
        ((s.SODIUM, s.KIDNEY), f"relative risks under Shifted systolic blood pressure for {s.KIDNEY}"),
        ((s.LEAD, s.KIDNEY), f"relative risks under Shifted systolic blood pressure for {s.KIDNEY}"),
        ((s.SODIUM, s.FLUTTER), f"relative risks of {s.PRESSURE}"),
        ((s.SODIUM, s.HEART, "Chile"), f"exposure to {s.SODIUM}"),
        ((s.LEAD, s.DISABILITY, "Chile"), "means of Blood lead"),
        ((s.IRON, s.ECTOPIC, "Peru", "20-24"), "relative risks of Haemoglobin"),
    ],
)
def test_a_pair_that_lacks_an_input_is_missing_and_names_it(built, keys, lacks):
    assert np.isnan(paf(built, *keys))
    assert not cell(built, *keys).is_complete.item()
    assert (
        built.query(
            "select message from intermediate.int_shifts_results join staging.stg_risks using (risk_id)"
            f" where kind = 'missing' and risk = '{keys[0]}'"
        )
        .message.str.startswith(lacks)
        .any()
    )


def test_bone_lead_accumulates_along_the_cohort(built):
    rows = built.query("from marts.exposure where risk = 'Bone lead' and iso3 = 'PER' and age = '60-64'")
    assert (rows.val.item(), rows.sd.item()) == pytest.approx((BONE_LEAD, BONE_LEAD / 2), rel=2e-4)


def test_bone_lead_above_its_tmrel_shifts_blood_pressure(built):
    shifts = 0.061 * (brute.people(BONE_LEAD, BONE_LEAD / 2, 1000) - 0.05)
    assert paf(built, s.LEAD, s.STROKE) == pytest.approx(through_pressure(s.STROKE, shifts), rel=1e-3)


def test_supplied_bone_lead_is_measured_from_the_printed_tmrel(built):
    assert paf(built, s.LEAD, s.HEART, "Chile") == pytest.approx(1 - 1.4 ** (-0.0061 * (20 - 0.050)))


@pytest.mark.parametrize(("age", "blood"), [("5-9", 8 - 5 * 15.5 / 21), ("60-64", 0.81 * 20 + 0.19 * 0.016)])
def test_blood_lead_at_24_months_lowers_the_cohorts_iq(built, age, blood):
    levels = np.array([2, 4, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40])
    losses = np.interp(brute.people(blood, blood / 2), [0.016, *levels], [0, *1.977 * np.log1p(levels)])
    assert paf(built, s.LEAD, s.DISABILITY, age=age) == pytest.approx(
        brute.disability_paf(losses, 0.015), rel=5e-4
    )


def test_without_a_prevalence_iq_is_on_its_own_scale_with_a_warning(built):
    expected = brute.disability_paf(np.array([3.182]), 0.0227501)
    assert paf(built, s.LEAD, s.DISABILITY, "Chile", "5-9") == pytest.approx(expected, rel=1e-5)
    assert "taken as 2.3%" in built.warned()["mechanisms_need_no_fallback"]


def test_iron_is_the_difference_of_two_pafs(built):
    now, treated = (
        1 - 1 / np.mean(0.8 ** (np.minimum(brute.people(120, 12) + rise - 135, 0) / 10)) for rise in (0, 14.3)
    )
    assert paf(built, s.IRON, s.BLEEDING, age="20-24") == pytest.approx(now - treated, rel=1e-4)
    assert paf(built, s.IRON, s.ANAEMIA, age="20-24") == 1


def test_a_places_own_tmrel_of_haemoglobin_comes_first(built):
    assert paf(built, s.IRON, s.BLEEDING, "Chile", "20-24") == pytest.approx(0.8**0.57 - 0.8**2)


def test_shifts_are_not_counted_again_beside_their_mediator(built):
    assert min(paf(built, risk, s.STROKE) for risk in (s.SODIUM, s.LEAD, s.FRUIT, s.OWN)) > 0.02
    expected = 1 - 1 / CURVES[s.STROKE](PRESSURES).mean()
    assert paf(built, "All risk factors", s.STROKE) == pytest.approx(expected, rel=1e-4)


def test_shifts_count_in_full_under_a_parent_without_their_mediator(built):
    expected = 1 - (1 - paf(built, s.SODIUM, s.STROKE)) * (1 - paf(built, s.FRUIT, s.STROKE))
    assert paf(built, "Dietary risks", s.STROKE) == pytest.approx(expected)


def test_computed_factors_shrink_the_excess_risk_in_joint_pafs(built):
    risk = 1.4**2 * 1.2**0.9 * (1 + 0.5 * (1 - 0.4) * (1 - 0.2))
    assert paf(built, "Metabolic risks", s.HEART, "Chile") == pytest.approx(1 - 1 / risk)


def test_a_factor_that_is_left_out_does_not_bring_back_the_built_in_one(built):
    assert paf(built, "Metabolic risks", s.ANEURYSM, "Chile") == pytest.approx(1 - 1 / 1.2**3)


def test_the_mart_has_the_factors_in_use_with_their_origins(built):
    rows = built.query(f"from marts.mediation where risk in ('{s.MASS}', '{s.SODIUM}')")
    found = {
        (row.risk, row.mediator, row.cause): (round(row.val, 6), row.origin) for row in rows.itertuples()
    }
    shifted = (s.HEART, s.STROKE, s.HYPERTENSIVE, s.KIDNEY)
    assert found == {
        (s.MASS, s.PRESSURE, s.HEART): (0.4, "crude and adjusted"),
        (s.MASS, s.GLUCOSE, s.HEART): (0.2, "pathway"),
        (s.SODIUM, s.PRESSURE, s.ANEURYSM): (1, "built in"),
        **{(s.SODIUM, s.PRESSURE, cause): (1, "shift") for cause in shifted},
    }


def test_the_audit_knows_which_rows_were_used(built):
    assert set(built.fates("relative_risks")) == set(built.fates("exposure")) == {"used"}
    assert (built.fates("shifts")["used"], built.fates("mediation_effects")["used"]) == (4, 2)


@pytest.mark.parametrize("name", faults.WARNINGS)
def test_a_doubtful_row_is_named(built, name):
    assert_names_rows(built.warned()[name], faults.WARNINGS[name])


def test_idle_parts_have_the_same_columns(built):
    assert_parts_are_as_declared(built, "shifts", "mediation")
