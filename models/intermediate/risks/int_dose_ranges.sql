-- The range of exposure that each curve or log-linear risk is read over, for the checks of units.
-- One row per function and group. Exposure on the safe side counts as the TMREL.
with doses as (
    select
        shape_id,
        min(if(category is null, val, level)) as lowest,
        max(if(category is null, val, level)) as highest,
        -- The 99.9% point of the lognormal, where a spread is cut.
        max(
            val * exp(3.09 * sqrt(ln(1 + (sd / val) ^ 2)) - ln(1 + (sd / val) ^ 2) / 2)
        ) filter (where sd > 0) as tail,
        arg_max(record_id, if(category is null, val, level)) as highest_record_id
    from {{ ref('int_all_exposure_cells') }}
    where val > 0 or category is null
    group by shape_id
),

by_role as (
    select
        risks.dose_function_id as function_id,
        risks.group_id,
        risks.curve_risk_id as risk_id,
        risks.role,
        min(doses.lowest) as lowest,
        max(doses.highest) as highest,
        max(doses.tail) as tail,
        arg_max(doses.highest_record_id, doses.highest) as highest_record_id
    from {{ ref('int_category_risks') }} as risks
    inner join doses on risks.shape_id = doses.shape_id
    where risks.function_id = risks.dose_function_id
    group by risks.dose_function_id, risks.group_id, risks.curve_risk_id, risks.role
),

-- An excess exposure comes on top of its base.
ranges as (
    select
        function_id,
        group_id,
        risk_id,
        min(lowest) filter (where role != 'excess') as lowest,
        sum(highest) as highest,
        max(tail) as tail,
        arg_max(highest_record_id, highest) as highest_record_id
    from by_role
    group by function_id, group_id, risk_id
),

counted as (
    select
        ranges.*,
        tmrels.lower as tmrel,
        least(if(tmrels.harmful = 'high', null, ranges.lowest), tmrels.lower) as lowest_counted,
        greatest(if(tmrels.harmful = 'low', null, ranges.highest), tmrels.upper) as highest_counted,
        greatest(if(tmrels.harmful = 'low', null, ranges.tail), highest_counted) as tail_counted,
        if(tmrels.harmful = 'low', -1, 1) as direction
    from ranges
    inner join {{ ref('int_tmrels') }} as tmrels using (risk_id, group_id)
)

select
    counted.function_id,
    counted.group_id,
    counted.risk_id,
    functions.cause_id,
    counted.highest_record_id,
    functions.record_ids[1] as function_record_id,
    functions.levels[1] as first_level,
    functions.levels[-1] as last_level,
    counted.lowest_counted,
    counted.highest_counted,
    ln(functions.vals[1]) / functions.per
    * counted.direction * (counted.highest_counted - counted.lowest_counted) as ln_rr_at_extreme,
    ln(greatest(functions.vals[1], functions.uppers[1])) / functions.per
    * (counted.tail_counted - counted.lowest_counted) as ln_rr_in_tail
from counted
inner join {{ ref('int_risk_functions') }} as functions on counted.function_id = functions.function_id
