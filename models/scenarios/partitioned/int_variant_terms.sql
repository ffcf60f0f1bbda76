-- The groups of people whose relative risks are averaged in each of a variant's PAFs, as in `int_risk_terms`.
{{ risk_terms('int_variant_curves', 'paf_id', 'int_variant_groups', ['variant_id']) }}
