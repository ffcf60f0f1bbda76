-- What each reported total sums: up the causes, YLLs with YLDs into DALYs, and over sexes and the population's ages.
-- A series is a run of cells, by scenario and then year. For burden its `group_id` is only a sex (see `futures.py`).
with series as (
    select
        place_year_id,
        cause_id,
        measure,
        in_dalys,
        group_id,
        min(cell_id) as first_cell
    from {{ ref('int_projected_draws') }}
    group by place_year_id, cause_id, measure, in_dalys, group_id
),

bands as (
    select
        band_id as group_id,
        sex,
        age_start,
        age_end
    from {{ ref('int_projected_ages') }}
),

parts as (
    select
        series.place_year_id,
        causes.ancestor_id as cause_id,
        unnest(if(series.in_dalys, [series.measure, 'DALYs'], [series.measure])) as measure,
        list_extract(['Male', 'Female', 'Both'], series.group_id) as sex,
        0 as age_start,
        125 as age_end,
        series.first_cell
    from series
    inner join {{ ref('int_cause_ancestry') }} as causes using (cause_id)
    where series.measure != 'Population'
    union all by name
    select
        series.place_year_id,
        series.cause_id,
        series.measure,
        bands.sex,
        unnest([bands.age_start, 0]) as age_start,
        unnest([bands.age_end, 125]) as age_end,
        series.first_cell
    from series
    inner join bands using (group_id)
    where series.measure = 'Population'
),

by_sex as (
    select * from parts
    qualify not bool_or(sex = 'Both') over (partition by place_year_id, cause_id, measure)
    union all
    select * replace ('Both' as sex) from parts
)

select
    * exclude (first_cell),
    list_sort(list(first_cell)) as first_cells
from by_sex
group by all
