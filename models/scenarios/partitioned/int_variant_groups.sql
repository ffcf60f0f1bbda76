-- The variants' exposures, numbered. `people_id` joins the categories that divide up one group of people.
select
    row_number() over (order by place_year_id, variant_id, risk_id, group_id, category_key) as exposure_id,
    dense_rank() over (order by place_year_id, variant_id, risk_id, group_id) as people_id,
    category_key = '' as is_mean,
    *
from {{ ref('int_variant_exposures') }}
