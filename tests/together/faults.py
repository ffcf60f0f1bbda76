"""The warnings that `test_where_methods_meet.py` trips, with what each must name."""

WARNINGS = {
    "pafs_of_one_are_kept": "High systolic blood pressure and Chronic kidney disease due to hypertension",
    "supplied_pafs_are_not_missing": "Unsafe sex and HIV/AIDS, such as in Chile, 2020",
    "mechanisms_are_not_displaced": "Unsafe sex and HIV/AIDS",
    "relative_risk_categories_have_exposure": "Unsafe sanitation: improved",
}
# `test_awkward_studies.py` trips the last.
NAMES = {*WARNINGS, "wider_pairs_are_not_shut_out"}
