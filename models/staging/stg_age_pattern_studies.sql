-- Published results by age, which show how a risk weakens with it: one row per result.
{{ published_results('age_pattern_studies') }}
