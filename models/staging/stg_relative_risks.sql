-- Relative risks: the study's own, and the built-in ones (no record) of the risks that it has exposure for.
-- One row per risk, cause, band, measure and category or level.
with own_pairs as (
    {% for table in ['relative_risks', 'relative_risk_studies', 'pafs'] %}
        select
            risk,
            cause
        from {{ source('raw', table) }}
        where set_aside is null
        {{ 'union' if not loop.last }}
    {% endfor %}
),

risks_with_own as (
    select risk from own_pairs
    union
    select shared.risk from {{ ref('shared_curves') }} as shared
    semi join own_pairs on shared.curve_risk = own_pairs.risk
),

-- Beside a risk's own relative risks, a built-in pair holds only if the exposure has one of its categories,
-- the reference apart. A risk per unit of exposure holds only in the built-in unit.
built_in as (
    select defaults.*
    from {{ ref('default_relative_risks') }} as defaults
    inner join {{ ref('stg_risks') }} as risks on defaults.risk = risks.risk
    left join {{ ref('risks') }} as unamended on defaults.risk = unamended.risk
    inner join {{ ref('stg_exposed_risks') }} as exposed on coalesce(risks.owner_id, risks.risk_id) = exposed.risk_id
    anti join own_pairs on defaults.risk = own_pairs.risk and defaults.cause = own_pairs.cause
    where
        (select settings.built_in_relative_risks from {{ source('raw', 'settings') }} as settings)
        and (defaults.category is not null or coalesce(lower(risks.unit) = lower(unamended.unit), true))
    qualify
        defaults.risk not in (select risks_with_own.risk from risks_with_own)
        or bool_or(
            (defaults.val != 1 or defaults.lower is not null)
            and coalesce(list_contains(exposed.category_keys, lower(coalesce(defaults.category, ''))), true)
        ) over (partition by defaults.risk, defaults.cause)
),

named as (
    select * from {{ source('raw', 'relative_risks') }}
    where set_aside is null
    union all by name
    select * from built_in
),

needed as (
    select
        relative_risks.record_id,
        relative_risks.citation,
        risks.risk_id,
        causes.cause_id,
        {{ band_or_all('relative_risks') }},
        coalesce(relative_risks.measure, 'all') as measure,
        relative_risks.category,
        lower(coalesce(relative_risks.category, '')) as category_key,
        relative_risks.level,
        relative_risks.per,
        relative_risks.val,
        relative_risks.lower,
        relative_risks.upper
    from named as relative_risks
    inner join {{ ref('stg_risks') }} as risks on relative_risks.risk = risks.risk
    inner join {{ ref('stg_causes') }} as causes on relative_risks.cause = causes.cause
)

{{ one_row_per(
    'needed',
    ['risk_id', 'cause_id', 'sex', 'age_start', 'age_end', 'measure', 'category_key', 'level'],
    ['val', 'lower', 'upper', 'per']
) }}
