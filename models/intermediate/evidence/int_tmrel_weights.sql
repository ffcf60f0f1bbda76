-- For each risk whose TMREL is its curves' minimum: the study's burden that each curve applies to, by group.
with rules as (
    select
        risks.risk_id,
        rules.* exclude (risk)
    from {{ source('raw', 'tmrel_rules') }} as rules
    inner join {{ ref('stg_risks') }} as risks on rules.risk = risks.risk
),

burden as (
    select
        group_id,
        cause_id,
        measure,
        in_dalys,
        {{ exact_sum('val') }} as val
    from {{ ref('int_burden_cells') }}
    where exists (select 1 from rules)
    group by group_id, cause_id, measure, in_dalys
),

weights as (
    select
        rules.*,
        matches.group_id,
        matches.function_id,
        if(burden.measure = rules.measure or (burden.in_dalys and rules.measure = 'DALYs'), burden.val, 0)
        -- The curves are searched before any excess risk is attenuated, so the factor weighs them instead.
        * if(functions.attenuation.scale = 'excess', functions.attenuation.val, 1) as val
    from rules
    inner join {{ ref('int_function_matches') }} as matches on rules.risk_id = matches.risk_id
    inner join {{ ref('int_outcome_groups') }} as outcomes using (group_id, cause_id, paf_measure)
    inner join burden
        on
            outcomes.group_id = burden.group_id
            and outcomes.cause_id = burden.cause_id
            and outcomes.measure = burden.measure
    inner join {{ ref('int_risk_functions') }} as functions on matches.function_id = functions.function_id
    where matches.wins and matches.category_key = ''
)

select
    risk_id,
    by_group,
    scale,
    within,
    group_id,
    function_id,
    {{ exact_sum('val') }} as burden
from weights
group by risk_id, by_group, scale, within, group_id, function_id
