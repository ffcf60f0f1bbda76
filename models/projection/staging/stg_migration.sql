-- One row per place, year (null: all) and band. `flaw` says why a row cannot be right.
with needed as (
    select
        given.record_id,
        locations.location_id,
        given.year,
        {{ band_or_all('given') }},
        given.val,
        if(given.age_start % 1 + given.age_end % 1 > 0, 'ages are not in whole years', null) as flaw
    from {{ source('raw', 'migration') }} as given
    inner join {{ ref('stg_locations') }} as locations on given.location = locations.location
    where given.set_aside is null
)

{{ one_row_per('needed', ['location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
