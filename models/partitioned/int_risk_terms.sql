-- The groups of people whose relative risks are averaged in each PAF: a category, or everyone around a mean.
-- On a shared curve, each group of the base exposure is crossed with each category of the excess.
{{ risk_terms('int_pair_cells', 'joint_paf_id', 'int_exposure_groups') }}
