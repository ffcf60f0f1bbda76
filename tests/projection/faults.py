"""The expectations of the projection, life tables and microenvironments that have a failing case."""

NAMES = {
    "projection_is_asked_for",
    "projection_rows_are_sound",
    "births_and_migrants_count_once",
    "projection_has_its_years",
    "projection_has_life_tables",
    "exposure_forecasts_are_rows",
    "projection_inputs_span_its_years",
    "mortality_trends_fit_the_burden",
    "mortality_trends_are_possible",
    "projection_has_its_inputs",
    "projected_rows_are_used",
    "projected_people_are_not_negative",
    "life_tables_can_be_made",
    "microenvironments_make_a_day",
    "microenvironments_are_used",
}
