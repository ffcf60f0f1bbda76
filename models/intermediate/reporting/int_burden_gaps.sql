-- The burden that is lacking, by the computed place and the cause that lacks it.
--   'ages'   - some people who can have the cause are in no cell, or in a cell too wide for this total;
--   'causes' - the cause is known only through some of the causes under it;
--   'pair'   - a pair's cause has no burden.
with measures as (
    select distinct measure from {{ ref('int_covered_causes') }}
),

targets as (
    select * from {{ ref('int_targets') }}
),

pattern_gaps as (
    select distinct
        tilings.pattern_id,
        targets.target_id
    from {{ ref('int_tilings') }} as tilings
    inner join targets on {{ overlaps('tilings', 'targets') }}
    where tilings.role = 'gap'
),

too_wide as (
    select
        groups.group_id,
        targets.target_id
    from {{ ref('int_groups') }} as groups
    inner join targets on {{ overlaps('groups', 'targets') }}
    where not {{ covers('targets', 'groups') }} or (targets.is_standardised and groups.age = 'All ages')
),

lacking_ages as (
    select
        series.* exclude (pattern_id),
        pattern_gaps.target_id
    from {{ ref('int_burden_series') }} as series
    inner join pattern_gaps on series.pattern_id = pattern_gaps.pattern_id
    union by name
    select
        cells.place_year_id,
        cells.cause_id,
        cells.measure,
        cells.in_dalys,
        too_wide.target_id
    from {{ ref('int_burden_cells') }} as cells
    inner join too_wide on cells.group_id = too_wide.group_id
    where cells.val > 0
),

in_supplied as (
    select ancestry.cause_id
    from {{ ref('int_cause_ancestry') }} as ancestry
    inner join {{ ref('stg_causes') }} as wider on ancestry.ancestor_id = wider.cause_id
    where
        wider.parent_id is not null
        and wider.cause_id in (select series.cause_id from {{ ref('int_burden_series') }} as series)
),

pairs as (
    select distinct
        coalesce(risks.owner_id, pairs.risk_id) as risk_id,
        pairs.cause_id,
        scopes.measure
    from {{ ref('int_given_pairs') }} as pairs
    inner join {{ ref('stg_risks') }} as risks on pairs.risk_id = risks.risk_id
    inner join {{ ref('int_measure_scopes') }} as scopes on list_contains(pairs.scopes, scopes.scope)
    -- A built-in pair is part of the study only if its cause is, perhaps inside a wider one.
    where pairs.record_id is not null or pairs.cause_id in (select supplied.cause_id from in_supplied as supplied)
    union
    select
        pairs.risk_id,
        pairs.cause_id,
        measures.measure
    from {{ ref('int_mechanism_pairs') }} as pairs
    semi join in_supplied using (cause_id)
    cross join measures
),

causes_in_study as (
    select ancestor_id as cause_id from {{ ref('int_cause_ancestry') }}
    where cause_id in (select series.cause_id from {{ ref('int_burden_series') }} as series)
    union
    select cause_id from pairs
),

uncovered as (
    select
        places.place_year_id,
        limits.cause_id,
        limits.measure
    from {{ ref('int_place_years') }} as places
    cross join {{ ref('int_cause_limits') }} as limits
    inner join measures on limits.measure = measures.measure
    inner join causes_in_study on limits.cause_id = causes_in_study.cause_id
    where places.is_computed
    except
    select
        place_year_id,
        cause_id,
        measure
    from {{ ref('int_covered_causes') }}
)

select
    place_year_id,
    cause_id,
    unnest(if(in_dalys, [measure, 'DALYs'], [measure])) as measure,
    target_id,
    null as risk_id,
    'ages' as gap
from lacking_ages
union all
select
    *,
    null as target_id,
    null as risk_id,
    'causes' as gap
from uncovered
union all
select
    uncovered.*,
    null as target_id,
    pairs.risk_id,
    'pair' as gap
from uncovered
inner join pairs on uncovered.cause_id = pairs.cause_id and uncovered.measure = pairs.measure
