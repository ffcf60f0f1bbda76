-- Scenarios' exposure as supplied. One row per scenario, risk, place (null: all), year (null: all), band and category.
{{ exposure_rows('scenarios', ['scenario']) }}
