-- The joint distribution of the three growth failures. One row per band and combination.
with needed as (
    select
        overlap.record_id,
        {{ band_or_all('overlap') }},
        lower(overlap.stunting) as stunting,
        lower(overlap.wasting) as wasting,
        lower(overlap.underweight) as underweight,
        overlap.val,
        coalesce(overlap.interaction, 1) as interaction
    from {{ source('raw', 'growth_overlap') }} as overlap
    where overlap.set_aside is null
)

{{ one_row_per(
    'needed', ['sex', 'age_start', 'age_end', 'stunting', 'wasting', 'underweight'], ['val', 'interaction']
) }}
