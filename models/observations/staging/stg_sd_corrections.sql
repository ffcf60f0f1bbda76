-- What modelled SDs are multiplied by: the study's own for a risk, or else the built-in ones (no record).
with supplied as (
    select * from {{ source('raw', 'sd_corrections') }}
    where set_aside is null
),

named as (
    select * from supplied
    union all by name
    select * from {{ ref('sd_corrections') }}
    where risk not in (select supplied.risk from supplied)
),

needed as (
    select
        named.record_id,
        models.risk_id,
        {{ band_or_all('named') }},
        named.val
    from named
    inner join {{ ref('stg_exposure_models') }} as models on named.risk = models.risk
)

{{ one_row_per('needed', ['risk_id', 'sex', 'age_start', 'age_end'], ['val']) }}
