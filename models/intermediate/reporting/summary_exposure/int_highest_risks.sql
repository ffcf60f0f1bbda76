-- Where each pair's highest relative risk is looked for: in its categories, and on its curve at the highest level.
-- On a shared curve, the excess exposure and the two together are highest at the sum of both highest levels.
-- One row per risk, group, cause and measure. Those that look in the same places share a `highest_id`.
with pairs as (
    select * from {{ ref('int_pair_groups') }}
    where role != 'supplied'
),

functions as (
    select
        group_id,
        cause_id,
        paf_measure,
        risk_id as curve_risk_id,
        category_key,
        function_id
    from {{ ref('int_function_matches') }}
    where wins
),

own_levels as (
    select * from {{ ref('int_highest_levels') }}
),

shared_levels as (
    select
        shared.curve_risk_id,
        sum(own_levels.level) as level
    from {{ ref('stg_shared_curves') }} as shared
    inner join own_levels using (risk_id)
    group by shared.curve_risk_id
),

readings as (
    select
        pairs.*,
        functions.function_id,
        cast(null as double) as level
    from pairs
    inner join functions using (group_id, cause_id, paf_measure, curve_risk_id)
    where
        functions.category_key != '' and pairs.role = 'exposure'
        and pairs.risk_id in (
            select cells.risk_id from {{ ref('int_exposure_cells') }} as cells
            where cells.category_key != ''
        )
    union all
    select
        pairs.*,
        functions.function_id,
        if(pairs.role in ('excess', 'joint'), shared_levels.level, own_levels.level) as highest_level
    from pairs
    inner join functions using (group_id, cause_id, paf_measure, curve_risk_id)
    semi join {{ ref('int_tmrels') }} as tmrels
        on pairs.curve_risk_id = tmrels.risk_id and pairs.group_id = tmrels.group_id
    left join own_levels on pairs.risk_id = own_levels.risk_id
    left join shared_levels on pairs.curve_risk_id = shared_levels.curve_risk_id
    where functions.category_key = '' and highest_level is not null
),

listed as (
    select
        risk_id,
        group_id,
        cause_id,
        paf_measure,
        curve_risk_id,
        list_sort(list({ 'function_id': function_id, 'level': level })) as readings
    from readings
    group by risk_id, group_id, cause_id, paf_measure, curve_risk_id
)

select
    listed.*,
    dense_rank() over (order by listed.readings, tmrels.lower, tmrels.upper, hash(tmrels.draws)) as highest_id
from listed
left join {{ ref('int_tmrels') }} as tmrels
    on listed.curve_risk_id = tmrels.risk_id and listed.group_id = tmrels.group_id
