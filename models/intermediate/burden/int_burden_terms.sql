-- The supplied rows that make each finest cell, as counts: count = rate x population / 100,000.
-- A cell is one row, or a wide row less (`sign` -1) the rows inside it. A null count lacks population.
-- YLLs from the life table = the cell's deaths x the years that each of them loses.
-- One input row can go into several cells, so `cell_id` tells them apart and `record_id` only names their source.
with counts as (
    select
        supplied.*,
        case
            when supplied.metric = 'Number' then 1
            when supplied.val = 0 then coalesce(population.population / 1e5, 0)
            else population.population / 1e5
        end as to_count
    from {{ ref('int_burden_rows') }} as supplied
    left join {{ ref('int_rate_population') }} as population using (place_year_id, sex, age_start, age_end)
)

select
    row_number() over () as cell_id,
    series.place_year_id,
    series.cause_id,
    series.measure,
    series.in_dalys,
    tilings.sex,
    tilings.age_start,
    tilings.age_end,
    tilings.sign,
    tilings.is_remainder,
    if(series.derived_from = 'life table', lost.years_per_death, null) as years_per_death,
    {% for column in ['val', 'lower', 'upper'] %}
        counts.{{ column }} * counts.to_count
        * if(series.derived_from = 'life table', lost.years_per_death, 1) as {{ column }},
    {% endfor %}
    series.derived_from,
    counts.band_id,
    counts.record_id
from {{ ref('int_burden_series') }} as series
inner join {{ ref('int_tilings') }} as tilings on series.pattern_id = tilings.pattern_id
inner join counts
    on
        series.place_year_id = counts.place_year_id
        and series.cause_id = counts.cause_id
        and if(series.derived_from = 'life table', 'Deaths', series.measure) = counts.measure
        and tilings.band_id = counts.band_id
left join {{ ref('int_years_lost') }} as lost
    on tilings.sex = lost.sex and tilings.age_start = lost.age_start and tilings.age_end = lost.age_end
where tilings.role = 'cell'
