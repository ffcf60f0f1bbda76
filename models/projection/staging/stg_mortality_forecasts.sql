-- One row per cause, place (null: all), year and band. `flaw` says why a row cannot be right.
with needed as (
    select
        given.record_id,
        causes.cause_id,
        locations.location_id,
        given.year,
        {{ band_or_all('given') }},
        given.val,
        case
            when given.metric != 'Rate' then 'a forecast is not a Rate: a Number already holds the change in population'
            when given.val < 0 then 'a death rate is below 0'
        end as flaw
    from {{ source('raw', 'mortality_forecasts') }} as given
    inner join {{ ref('stg_causes') }} as causes on given.cause = causes.cause
    left join {{ ref('stg_locations') }} as locations on given.location = locations.location
    where given.set_aside is null
)

{{ one_row_per('needed', ['cause_id', 'location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
