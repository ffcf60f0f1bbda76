-- The fitted pairs that weaken with age, and where their factors come from: the nearest cause at or above
-- theirs that has any. There, supplied factors come before results by age.
with given as (
    select
        risk_id,
        cause_id,
        false as is_fitted
    from {{ ref('stg_age_attenuation') }}
    union
    select
        risk_id,
        cause_id,
        true as is_fitted
    from {{ ref('stg_age_pattern_studies') }}
)

select
    pairs.*,
    given.cause_id as given_cause_id,
    given.is_fitted
from {{ ref('stg_evidence_settings') }} as pairs
inner join {{ ref('int_cause_ancestry') }} as ancestry on pairs.cause_id = ancestry.cause_id
inner join given on pairs.risk_id = given.risk_id and ancestry.ancestor_id = given.cause_id
qualify row_number() over (partition by pairs.risk_id, pairs.cause_id order by ancestry.distance, given.is_fitted) = 1
