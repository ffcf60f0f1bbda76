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
        and not (bool_or(series.measure = 'DALYs') and bool_or(series.derived_from is not null)) as has_both_parts
    from series
    inner join {{ ref('stg_causes') }} as limits on series.cause_id = limits.cause_id
    where series.measure != 'Deaths'
    group by series.place_year_id, series.cause_id
),

derivable as (
    select
        causes.place_year_id,
        ancestry.ancestor_id as cause_id,
        bool_and(causes.has_both_parts) as derives_dalys
    from causes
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
where not (series.measure = 'DALYs' and derivable.derives_dalys)
