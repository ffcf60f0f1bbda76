-- The generic PAFs that the variants' exposures would have, as in `int_exposure_paf_draws`.
{{ paf_of_terms('int_variant_terms', 'int_variant_risk_draws', 'int_variant_exposure_draws') }}
