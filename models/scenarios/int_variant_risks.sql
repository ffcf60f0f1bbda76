-- The risks that each variant acts on anywhere: those that it names, and those that read an indicator that it names.
-- `is_exposed_anew` is false if it only removes some of a risk's excess, which needs no new PAF.
with named as (
    select
        variant_id,
        risk_id,
        true as is_exposed_anew
    from {{ ref('int_variant_rows') }}
    union
    select
        variant_id,
        risk_id,
        action != 'remove' as is_exposed_anew
    from {{ ref('int_variant_rules') }}
),

readers as (
    select
        risk_id as named_id,
        risk_id
    from {{ ref('stg_risks') }}
    where owner_id is null
    union
    select
        indicators.risk_id as named_id,
        risks.risk_id
    from {{ source('raw', 'wiring') }} as wiring
    inner join {{ ref('stg_risks') }} as indicators on wiring.source = indicators.risk
    inner join {{ ref('stg_risks') }} as risks on wiring.risk = risks.risk
    where indicators.owner_id is not null
)

select distinct
    named.variant_id,
    readers.*,
    named.is_exposed_anew
from named
inner join readers on named.risk_id = readers.named_id
