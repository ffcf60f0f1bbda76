-- The parts of causes whose every case has a disability weight: through a whole split, or a weight of their own.
-- One row per cause, part and sequela.
with weights as (
    select * from {{ ref('stg_disability_weights') }}
),

splits as (
    select * from {{ ref('stg_severity_splits') }}
),

shares as (
    select * from splits
    union all by name
    select
        weights.cause,
        weights.sequela as part,
        weights.sequela,
        1 as val
    from weights
    anti join splits on weights.cause = splits.cause and weights.sequela = splits.part
)

select
    causes.cause_id,
    shares.cause,
    shares.part,
    shares.sequela,
    shares.val as share,
    shares.lower as share_lower,
    shares.upper as share_upper,
    weights.val as weight,
    weights.lower as weight_lower,
    weights.upper as weight_upper
from shares
inner join {{ ref('stg_causes') }} as causes on shares.cause = causes.cause
left join weights on shares.cause = weights.cause and shares.sequela = weights.sequela
window split as (partition by shares.cause, shares.part)
qualify abs(sum(shares.val) over split - 1) <= 0.00501 and bool_and(weights.val is not null) over split
