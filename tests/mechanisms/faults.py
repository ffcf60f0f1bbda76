"""The expectations that all mechanisms share, and where each is seen to fail."""

#: Of the study in cohorts/test_cohorts_with_draws.py, whose last row is finer than the burden.
WARNINGS = {
    "mechanisms_have_their_inputs": None,
    "indicators_fit_the_burden": "inputs/exposure.csv, row 5",
    "indicators_are_used": "inputs/exposure.csv, row 5",
}

NAMES = {
    *WARNINGS,
    # In a corrupted copy of that study.
    "mechanisms_give_possible_numbers",
    # In work/test_bad_cohort_and_work_inputs.py, among others.
    "mechanisms_can_run",
    # In shifts/test_shifted_study.py, among others.
    "mechanisms_need_no_fallback",
}
