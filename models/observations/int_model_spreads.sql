-- Each band's SD between people, as `factor` x mean ^ `slope` where SDs were observed, and its `correction`
-- to people's usual levels. A band that spans several corrections takes their mean over its years of age.
with corrections as (
    select
        bands.*,
        least(bands.age_end, corrections.age_end, greatest(bands.age_start + 5, 90))
        - greatest(bands.age_start, corrections.age_start) as years,
        corrections.val
    from {{ ref('int_model_bands') }} as bands
    inner join {{ ref('stg_sd_corrections') }} as corrections
        on bands.risk_id = corrections.risk_id and {{ overlaps('bands', 'corrections') }}
),

corrected as (
    select
        risk_id,
        sex,
        age_start,
        {{ exact_sum('years * val') }} / {{ exact_sum('years') }} as correction
    from corrections
    where years > 0
    group by risk_id, sex, age_start
)

select
    bands.*,
    regressions.factor,
    regressions.slope,
    coalesce(corrected.correction, 1) as correction
from {{ ref('int_model_bands') }} as bands
left join {{ ref('int_sd_regressions') }} as regressions using (risk_id, sex, age_start)
left join corrected using (risk_id, sex, age_start)
