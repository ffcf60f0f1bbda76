-- The Socio-demographic Index as supplied, or else the geometric mean of its inputs' indices (appendix, section 4.2).
-- An index is the input's place between its worst and best values, from 0 to 1. One row per place and year (null: all).
with indices as (
    select
        inputs.*,
        if(components.is_log, ln(inputs.val), inputs.val) as scaled,
        least(greatest((scaled - components.worst) / (components.best - components.worst), 0), 1) as score
    from {{ ref('stg_sdi_inputs') }} as inputs
    inner join {{ ref('sdi_components') }} as components using (component)
    where inputs.is_usable
),

place_years as (
    select distinct
        location_id,
        year
    from indices
),

-- A year's own row comes before one for all years.
winners as (
    select
        place_years.*,
        indices.component,
        indices.score,
        indices.record_id
    from place_years
    inner join indices
        on
            place_years.location_id = indices.location_id
            and (place_years.year = indices.year or indices.year is null)
    qualify row_number() over (
        partition by place_years.location_id, place_years.year, indices.component order by indices.year nulls last
    ) = 1
),

in_use as (
    select * from winners
    qualify (component = 'sdi') = bool_or(component = 'sdi') over (partition by location_id, year)
)

select
    location_id,
    year,
    bool_or(component = 'sdi') as is_supplied,
    max(score) filter (where component = 'fertility') as fertility_index,
    max(score) filter (where component = 'education') as education_index,
    max(score) filter (where component = 'income') as income_index,
    if(is_supplied, max(score), cbrt(fertility_index * education_index * income_index)) as sdi,
    list_sort(list(record_id)) as record_ids
from in_use
group by location_id, year
having is_supplied or count(*) = 3
