-- Each observation of an alternative definition, with its nearest match in each other definition.
-- A match is in the same place and sex, at most five years apart, in ages that overlap and end within five years
-- of each other. One from the same survey comes first.
with observations as (
    select * from {{ ref('int_observations') }}
    inner join {{ ref('int_observation_variances') }} using (observation_id)
)

select
    own.series_id,
    own.location_id,
    own.sex,
    own.age_start,
    own.age_end,
    own.observation_id,
    own.survey_id,
    own.source,
    own.year,
    own.departure,
    own.val,
    own.variance,
    other.observation_id as other_observation_id,
    other.survey_id as other_survey_id,
    other.source as other_source,
    other.year as other_year,
    other.departure as other_departure,
    other.val as other_val,
    other.variance as other_variance,
    coalesce(least(own.sample_size, other.sample_size), 1) as weight
from observations as own
inner join observations as other
    on
        own.series_id = other.series_id
        and own.location_id = other.location_id
        and own.sex = other.sex
        and own.departure > other.departure
where
    abs(own.year - other.year) <= 5
    and {{ overlaps('own', 'other') }}
    and abs(own.age_start - other.age_start) <= 5
    and abs(least(own.age_end, 85) - least(other.age_end, 85)) <= 5
    and (own.left_out is null or other.left_out is null)
qualify row_number() over (
    partition by own.observation_id, other.departure
    order by
        own.survey_id != other.survey_id,
        abs(own.year - other.year),
        abs(own.age_start - other.age_start) + abs(own.age_end - other.age_end),
        other.observation_id
) = 1
