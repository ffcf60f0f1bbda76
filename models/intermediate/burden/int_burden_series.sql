-- Each burden series that is used. With a life table, deaths give the YLLs of the causes that have none.
-- DALYs are derived where a cause, and every supplied cause under it, has both YLLs and YLDs (or the only one
-- that it can have). Its supplied DALYs are then set aside, unless one of those two was itself derived.
with given as (
    select
        place_year_id,
        cause_id,
        measure,
        pattern_id,
        derived_from
    from {{ ref('int_series') }}
    where measure is not null
),

with_ylls as (
    select * from given
    where measure = 'YLLs'
),

all_series as (
    select * from given
    union all
    select * replace ('YLLs' as measure, 'life table' as derived_from)
    from given
    anti join with_ylls using (place_year_id, cause_id)
    where measure = 'Deaths' and exists (select 1 from {{ ref('int_years_lost') }})
),

series as (
    select
        *,
        bool_or(measure in ('YLLs', 'DALYs')) over (partition by place_year_id)
        and bool_or(measure in ('YLDs', 'DALYs')) over (partition by place_year_id) as wants_dalys
    from all_series
),

causes as (
    select
        series.place_year_id,
        series.cause_id,
        bool_or(series.measure != 'DALYs' and series.wants_dalys)
        and bool_or(series.measure = 'YLLs' or limits.yll_age_start is null)
        and bool_or(series.measure = 'YLDs' or limits.yld_age_start is null)
        and not (bool_or(series.measure = 'DALYs') and bool_or(series.derived_from is not null)) as has_both_parts,
        bool_and(series.derived_from is not distinct from 'life table') and not has_both_parts as has_only_deaths,
        bool_or(series.measure = 'DALYs' or series.derived_from is not distinct from 'life table')
            as has_dalys_or_life_table
    from series
    inner join {{ ref('stg_causes') }} as limits on series.cause_id = limits.cause_id
    where series.measure != 'Deaths'
    group by series.place_year_id, series.cause_id
),

-- The causes whose only DALYs are their supplied YLLs plus their YLDs.
summed as (
    select
        causes.place_year_id,
        ancestry.ancestor_id
    from causes
    inner join {{ ref('int_cause_ancestry') }} as ancestry on causes.cause_id = ancestry.cause_id
    group by causes.place_year_id, ancestry.ancestor_id
    having
        bool_and(causes.has_both_parts or causes.has_only_deaths)
        and bool_or(ancestry.distance = 0 and causes.has_both_parts and not causes.has_dalys_or_life_table)
),

-- Under those, deaths alone give no YLLs: they would be taken out of the parent's, with no YLDs to go with them.
withheld as (
    select
        causes.place_year_id,
        causes.cause_id
    from causes
    inner join {{ ref('int_cause_ancestry') }} as ancestry on causes.cause_id = ancestry.cause_id
    inner join summed on causes.place_year_id = summed.place_year_id and ancestry.ancestor_id = summed.ancestor_id
    where causes.has_only_deaths
),

derivable as (
    select
        causes.place_year_id,
        ancestry.ancestor_id as cause_id,
        bool_and(causes.has_both_parts) as derives_dalys
    from causes
    anti join withheld using (place_year_id, cause_id)
    inner join {{ ref('int_cause_ancestry') }} as ancestry on causes.cause_id = ancestry.cause_id
    group by causes.place_year_id, ancestry.ancestor_id
)

select
    series.place_year_id,
    series.cause_id,
    series.measure,
    series.pattern_id,
    series.derived_from,
    series.measure in ('YLLs', 'YLDs') and derivable.derives_dalys as in_dalys
from series
left join derivable using (place_year_id, cause_id)
anti join withheld
    on series.place_year_id = withheld.place_year_id and series.cause_id = withheld.cause_id and series.measure = 'YLLs'
where not (series.measure = 'DALYs' and derivable.derives_dalys)
