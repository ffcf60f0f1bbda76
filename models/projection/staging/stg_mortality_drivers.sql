-- One row per cause, term, place (null: all) and band. `flaw` says why a row cannot be right.
with needed as (
    select
        given.record_id,
        causes.cause_id,
        lower(given.covariate) as covariate,
        lower(given.form) as form,
        locations.location_id,
        {{ band_or_all('given') }},
        given.val,
        if(lower(given.form) in ('linear', 'log', 'log squared'), null, '`form` is not linear, log or log squared')
            as flaw
    from {{ source('raw', 'mortality_drivers') }} as given
    inner join {{ ref('stg_causes') }} as causes on given.cause = causes.cause
    left join {{ ref('stg_locations') }} as locations on given.location = locations.location
    where given.set_aside is null
)

{{ one_row_per('needed', ['cause_id', 'covariate', 'form', 'location_id', 'sex', 'age_start', 'age_end'], ['val']) }}
