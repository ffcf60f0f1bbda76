-- The risk-outcome pairs as they are given, with the measures that their rows name.
-- `kind` is where the PAF comes from: 'supplied', the risk's own 'exposure', or a 'shared' curve.
with shared_risks as (
    select curve_risk_id
    from {{ ref('stg_shared_curves') }}
    where risk_id in (select exposure.risk_id from {{ ref('stg_exposed_risks') }} as exposure)
),

given as (
    select
        risk_id,
        cause_id,
        measure,
        record_id,
        if(risk_id in (select shared_risks.curve_risk_id from shared_risks), 'shared', 'exposure') as kind
    from {{ ref('int_relative_risks') }}
    union all
    select
        risk_id,
        cause_id,
        measure,
        record_id,
        'supplied' as kind
    from {{ ref('stg_pafs') }}
)

select
    risk_id,
    cause_id,
    kind,
    list_sort(list(distinct measure)) as scopes,
    min(record_id) as record_id
from given
group by risk_id, cause_id, kind
