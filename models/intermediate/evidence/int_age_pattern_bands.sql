-- The ages that a fitted pattern is read at: five-year bands, and any wider band of the burden that one age
-- can stand for. That is its middle, or 2.5 years into an open band, as in GBD.
with bands as (
    select
        age_start,
        if(age_start = 95, 125, age_start + 5) as age_end
    from generate_series(0, 95, 5) as ages (age_start)
    union
    select
        age_start,
        age_end
    from {{ ref('int_groups') }}
    where age_end - age_start > 5 and (age_end - age_start <= 25 or age_start >= 65)
)

select
    pairs.risk_id,
    pairs.cause_id,
    pairs.given_cause_id,
    pairs.reference_age,
    pairs.attenuation_scale,
    bands.age_start,
    bands.age_end,
    if(bands.age_end = 125, bands.age_start + 2.5, (bands.age_start + bands.age_end) / 2) as mid_age
from {{ ref('int_attenuated_pairs') }} as pairs
inner join bands on pairs.age_end > bands.age_start and pairs.age_start < bands.age_end
where pairs.is_fitted
