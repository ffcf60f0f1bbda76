-- The bands in which each computed place has its deaths from all causes, and what they lack for a life table.
-- The causes that a study lists are all deaths only if they fill the hierarchy.
with series as (
    select * from {{ ref('int_burden_series') }}
    where measure = 'Deaths'
),

inside_another as (
    select
        wider.place_year_id,
        ancestry.cause_id
    from series as wider
    inner join {{ ref('int_cause_ancestry') }} as ancestry
        on wider.cause_id = ancestry.ancestor_id and ancestry.distance > 0
),

bands as (
    select distinct
        series.place_year_id,
        tilings.role,
        tilings.sex,
        tilings.age_start,
        tilings.age_end
    from series
    anti join inside_another using (place_year_id, cause_id)
    inner join {{ ref('int_tilings') }} as tilings using (pattern_id)
    where tilings.role in ('cell', 'gap')
),

covered as (
    select place_year_id from {{ ref('int_covered_causes') }}
    where measure = 'Deaths' and cause_id = {{ root_id('stg_causes', 'cause_id') }}
)

select
    places.place_year_id,
    bands.sex,
    bands.age_start,
    bands.age_end,
    case
        when covered.place_year_id is null then 'deaths from All causes'
        when bool_or(bands.role = 'gap') over place then 'deaths from All causes for both sexes at every age'
        when bool_or({{ too_wide_for_a_life_table('bands') }}) over place
            then 'deaths in bands of 10 years or less, up to an open one from 70 or later'
    end as lacks
from {{ ref('int_place_years') }} as places
left join covered on places.place_year_id = covered.place_year_id
left join bands on places.place_year_id = bands.place_year_id
where places.is_computed and exists (select 1 from {{ source('raw', 'life_table_settings') }})
window place as (partition by places.place_year_id)
