-- The TMRELs that overlap each group where a risk has a curve or a log-linear risk, and which wins.
with candidates as (
    select distinct
        needed.group_id,
        tmrel.* exclude (rival_record_id)
    from {{ ref('int_category_risks') }} as needed
    inner join {{ ref('int_groups') }} as groups on needed.group_id = groups.group_id
    inner join {{ ref('stg_tmrel') }} as tmrel
        on needed.curve_risk_id = tmrel.risk_id and {{ overlaps('tmrel', 'groups') }}
    where needed.function_id = needed.dose_function_id
)

{{ most_specific('candidates', ['group_id', 'risk_id']) }}
