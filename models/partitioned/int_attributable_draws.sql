{{ config(materialized='view') }}
-- Attributable burden = PAF x burden, draw by draw.
with products as (
    select distinct
        product_id,
        paf_id,
        burden_id
    from {{ ref('int_attributable_cells') }}
    where product_id is not null
),

pafs as (
    select * from {{ ref('int_own_paf_draws') }}
    union all
    select * from {{ ref('int_joint_paf_draws') }}
)

select
    products.product_id,
    {{ each_draw('pafs.{draw} * burden.{draw}') }}
from pafs
inner join products on pafs.paf_id = products.paf_id
inner join {{ ref('int_burden_draws') }} as burden on products.burden_id = burden.burden_id
