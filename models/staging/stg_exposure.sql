-- Exposure as supplied. One row per risk, place, year (null: all), band and category.
-- `category_key` is how a category is matched to its relative risk. It is empty for a mean.
{{ exposure_rows('exposure') }}
