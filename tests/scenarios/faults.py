"""The scenarios' expectations that have a failing case."""

NAMES = {
    "scenario_rows_are_sound",
    "scenario_fits_the_burden",
    "scenario_reaches_some_burden",
    "scenario_rule_suits_the_exposure",
    "removal_is_not_stood_for",
    "scenario_exposure_is_possible",
    "scenario_suits_the_mechanism",
    "scenario_rows_restate_the_exposure",
    "scenario_reaches_every_pair",
}
