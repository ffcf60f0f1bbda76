-- One row per place (null: all), year (null: all) and age of the mothers. `flaw` says why a row cannot be right.
with needed as (
    select
        given.record_id,
        locations.location_id,
        given.year,
        'Female' as sex,
        given.age_start,
        given.age_end,
        given.val,
        case
            when given.val not between 0 and 1 then 'a rate is not in births per woman in one year, from 0 to 1'
            when given.val > 0 and (given.age_start < 10 or given.age_end > 60) then 'mothers are not aged 10-59'
        end as flaw
    from {{ source('raw', 'fertility') }} as given
    left join {{ ref('stg_locations') }} as locations on given.location = locations.location
    where given.set_aside is null
)

{{ one_row_per('needed', ['location_id', 'year', 'age_start', 'age_end'], ['val']) }}
