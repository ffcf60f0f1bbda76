-- The PAFs that mechanisms found in each variant. A missing one has no draws.
with by_group as (
    select
        * exclude (group_ids, draws, level_draws, sd_draws),
        unnest(group_ids) as group_id
    from {{ ref('int_variant_results') }}
    semi join {{ ref('int_variants') }} using (place_year_id, variant_id)
    where kind in ('paf', 'missing', 'kept')
),

cells as (
    select
        *,
        unnest(cause_ids) as cause_id
    from by_group
)

select
    place_year_id,
    variant_id,
    group_id,
    cause_id,
    paf_measure,
    risk_id,
    kind = 'kept' as is_share_kept,
    result_id
from cells
-- A PAF of 1 says nothing of another exposure.
where kind != 'paf' or val < 1
qualify row_number() over (
    partition by place_year_id, variant_id, group_id, cause_id, paf_measure, risk_id order by stage desc, position desc
) = 1
