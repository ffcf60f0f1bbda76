-- Each attenuated pair's factor in each age band, within the ages that the pair applies to.
with factors as (
    select
        pairs.cause_id,
        supplied.* exclude (cause_id, rival_record_id)
    from {{ ref('int_attenuated_pairs') }} as pairs
    inner join {{ ref('stg_age_attenuation') }} as supplied
        on pairs.risk_id = supplied.risk_id and pairs.given_cause_id = supplied.cause_id
    where not pairs.is_fitted
    union all by name
    select * exclude (notes, fault, fault_record_ids) from {{ ref('int_fitted_age_factors') }}
    where fault is null
)

select
    factors.* exclude (age_start, age_end),
    greatest(factors.age_start, pairs.age_start) as age_start,
    least(factors.age_end, pairs.age_end) as age_end,
    pairs.attenuation_scale as scale
from factors
inner join {{ ref('int_attenuated_pairs') }} as pairs using (risk_id, cause_id)
where factors.age_start < pairs.age_end and pairs.age_start < factors.age_end
-- Cutting two bands to the pair's ages can leave them alike. The narrower was the more specific.
qualify row_number() over (
    partition by risk_id, cause_id, greatest(factors.age_start, pairs.age_start), least(factors.age_end, pairs.age_end)
    order by factors.age_end - factors.age_start, factors.age_start
) = 1
