-- The PAFs that mechanisms found in the variants, numbered.
select
    {{ paf_ids('mechanism') }} + row_number() over (order by place_year_id, variant_id, result_id) as paf_id,
    *
from {{ ref('int_variant_paf_draws') }}
