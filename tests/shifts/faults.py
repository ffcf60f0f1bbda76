"""Shifts and mediation effects with something wrong, and the rows that each expectation must name."""

from shifts.shifted_study import BLEEDING, GLUCOSE, HEART, IRON, LEAD, MASS, OWN, PRESSURE, SODIUM, TABLES

EFFECTS = "inputs/mediation_effects.csv"

#: Of the study that builds.
WARNINGS = {
    "shift_inputs_are_used": "inputs/shifts.csv, row 6",
    "shifted_pairs_are_wholly_mediated": "inputs/mediation.csv, row 2",
    "computed_mediation_is_significant": f"{EFFECTS}, row 4",
    "computed_mediation_is_mostly_below_one": f"{EFFECTS}, row 5",
}

BAD_EFFECTS = {
    "mediation": f"risk,mediator,cause,val\n{MASS},{GLUCOSE},{HEART},0.1",
    "mediation_effects": f"""\
risk,mediator,cause,rr,rr_lower,rr_upper,adjusted_rr,mediator_rr,per,shift
{MASS},{PRESSURE},Gout,1.5,,,,1.3,,2
{MASS},{PRESSURE},Asthma,1.5,,,1.2,1.3,1,2
{MASS},{PRESSURE},Stroke,1,,,1.2,,,
{MASS},{PRESSURE},Cataract,1.5,1.6,1.9,1.2,,,
{MASS},{PRESSURE},Glaucoma,1.5,1.2,,1.2,,,
{MASS},{GLUCOSE},{HEART},1.5,,,1.2,,,
{MASS},{PRESSURE},{HEART},1.5,,,1.2,,,
{MASS},{PRESSURE},{HEART},1.5,,,1.3,,,
""",
}
EFFECT_FAULTS = {
    "mediation_effect_has_one_form": f"{EFFECTS}, rows 2-3",
    "mediation_effects_are_possible": f"{EFFECTS}, row 4",
    "mediation_effects_are_inside_their_intervals": f"{EFFECTS}, rows 5-6",
    "mediation_factor_has_one_source": f"inputs/mediation.csv, row 2; {EFFECTS}, rows 7-9",
}

BAD_SHIFTS = TABLES | {
    "exposure": TABLES["exposure"].replace(",4,1.2", ",4000,1200").replace(",110,", ",11,"),
    "relative_risks": TABLES["relative_risks"].replace(f"{BLEEDING},,,10", f"{BLEEDING},,,1"),
    "shifts": f"""\
risk,mediator,age,level,per,val
{SODIUM},{PRESSURE},,,1,2
{SODIUM},{PRESSURE},60-61,,1,3
{OWN},{GLUCOSE},,1,,0.5
{LEAD},{PRESSURE},,,10,1
{IRON},Haemoglobin,,,1,14
""",
    "mediation_effects": f"risk,mediator,cause,rr,adjusted_rr\nDietary risks,{PRESSURE},{HEART},1.5,1.2",
}
SHIFT_FAULTS = {
    "shifts_fit_the_burden": "inputs/shifts.csv, row 3",
    "shift_is_a_slope_or_a_curve": "inputs/shifts.csv, row 4",
    "shift_joins_two_quantities": "inputs/shifts.csv, row 5",
    "shifted_levels_are_in_their_unit": "inputs/exposure.csv, rows 8, 22",
    "computed_mediation_is_for_a_risk_with_a_paf": f"{EFFECTS}, row 2",
}

NAMES = {*WARNINGS, *EFFECT_FAULTS, *SHIFT_FAULTS}
