-- TMRELs: the study's own for a risk, or else the built-in ones (no record). One row per risk and band.
-- A shared curve and its base exposure have one TMREL, under whichever name the study gives it.
-- A risk whose TMREL is its curves' minimum has no row.
with supplied as (
    select * from {{ source('raw', 'tmrel') }}
    where set_aside is null
),

partners as (
    select
        risk,
        curve_risk as partner
    from {{ ref('shared_curves') }}
    where role = 'base'
    union all
    select
        curve_risk as risk,
        risk as partner
    from {{ ref('shared_curves') }}
    where role = 'base'
),

ranked as (
    select
        *,
        1 as preference
    from supplied
    union all by name
    select
        supplied.* replace (partners.partner as risk),
        2 as preference
    from supplied
    inner join partners on supplied.risk = partners.risk
    union all by name
    select
        * exclude (note),
        3 as preference
    from {{ ref('tmrels') }}
),

needed as (
    select
        ranked.record_id,
        risks.risk_id,
        {{ band_or_all('ranked') }},
        ranked.lower,
        ranked.upper
    from ranked
    inner join {{ ref('stg_risks') }} as risks on ranked.risk = risks.risk
    where ranked.risk not in (select rules.risk from {{ source('raw', 'tmrel_rules') }} as rules)
    qualify ranked.preference = min(ranked.preference) over (partition by ranked.risk)
)

{{ one_row_per('needed', ['risk_id', 'sex', 'age_start', 'age_end'], ['lower', 'upper']) }}
