-- The study's own lags. One row per cause. `flaw` says why a row cannot be right.
with needed as (
    select
        given.record_id,
        causes.cause_id,
        given.years,
        if(given.years < 0, 'a lag is below 0', null) as flaw
    from {{ source('raw', 'lags') }} as given
    inner join {{ ref('stg_causes') }} as causes on given.cause = causes.cause
    where given.set_aside is null
)

{{ one_row_per('needed', ['cause_id'], ['years']) }}
