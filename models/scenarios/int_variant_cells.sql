-- The exposure that each variant's rules start from, where a generic PAF must be found again. It is the scenario's
-- rows, or else what a mechanism derived in that variant, or else the group's own. A row without a level keeps that of
-- the group's own category. On a shared curve, both exposures are needed if either changes.
{% set people = 'place_year_id, variant_id, group_id, risk_id' %}
with own as (
    select * from {{ ref('int_exposure_cells') }}
),

supplied as (
    select
        matches.* exclude (level),
        coalesce(matches.level, own.level) as level,
        matches.level is null as has_own_level,
        'scenario' as origin
    from {{ ref('int_variant_matches') }} as matches
    left join own using (place_year_id, group_id, risk_id, category_key)
    where matches.wins
),

derived_groups as (
    select
        * exclude (group_ids, draws, level_draws, sd_draws),
        unnest(group_ids) as group_id,
        lower(coalesce(category, '')) as category_key,
        'mechanism' as origin
    from {{ ref('int_variant_results') }}
    semi join {{ ref('int_variant_risks') }} using (variant_id, risk_id)
    semi join {{ ref('int_variants') }} using (place_year_id, variant_id)
    where kind = 'exposure'
),

replaced as (
    select * from supplied
    union all by name
    select * from derived_groups
    anti join supplied using ({{ people }})
),

changed as (
    select {{ people }} from replaced
    union
    select {{ people }} from {{ ref('int_variant_group_rules') }}
    where rules != []
),

curves as (
    select distinct
        group_id,
        risk_id,
        curve_risk_id
    from {{ ref('int_pair_groups') }}
    where role in ('exposure', 'base', 'excess')
),

needed as (
    select distinct
        changed.place_year_id,
        changed.variant_id,
        changed.group_id,
        sharing.risk_id
    from changed
    inner join curves on changed.group_id = curves.group_id and changed.risk_id = curves.risk_id
    inner join curves as sharing on curves.group_id = sharing.group_id and curves.curve_risk_id = sharing.curve_risk_id
),

listed as (
    select * from replaced
    semi join needed using ({{ people }})
    union all by name
    select
        needed.variant_id,
        own.*,
        'own' as origin
    from needed
    anti join replaced using ({{ people }})
    inner join own using (place_year_id, group_id, risk_id)
),

destinations as (
    select distinct
        {{ people }},
        unnest(rules).destination as category_key
    from {{ ref('int_variant_group_rules') }}
    semi join listed using ({{ people }})
),

cells as (
    select * from listed
    union all by name
    select
        *,
        category_key as category,
        0 as val,
        'destination' as origin
    from destinations
    anti join listed using ({{ people }}, category_key)
    where category_key is not null
),

described as (
    select
        {{ people }},
        {{ listed_categories() }},
        coalesce(max(absent_keys), []) as absent_keys,
        coalesce(bool_or(lacks_band), false) as lacks_band
    from (select * exclude (listed_share, lists_everyone) from cells) as each_cell
    group by {{ people }}
)

select
    {{ people }},
    cells.category,
    cells.category_key,
    cells.level,
    cells.sd,
    cells.val,
    cells.lower,
    cells.upper,
    cells.record_id,
    cells.result_id,
    cells.origin,
    coalesce(cells.has_own_level, false) as has_own_level,
    described.listed_share,
    described.lists_everyone,
    described.absent_keys,
    described.lacks_band,
    {{ shape_id('described') }} as shape_id
from cells
inner join described using ({{ people }})
