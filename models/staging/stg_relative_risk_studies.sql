-- Published results for each pair: one row per comparison.
{{ published_results('relative_risk_studies') }}
