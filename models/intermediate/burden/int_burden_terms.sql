-- The supplied rows that make each finest cell, as counts: count = rate x population / 100,000.
-- A cell is one row, or a wide row less (`sign` -1) the rows inside it. A null count lacks population.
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
    series.place_year_id,
    series.cause_id,
    series.measure,
    series.in_dalys,
    tilings.sex,
    tilings.age_start,
    tilings.age_end,
    tilings.sign,
    tilings.is_remainder,
    counts.val * counts.to_count as val,
    counts.lower * counts.to_count as lower,
    counts.upper * counts.to_count as upper,
    counts.record_id
from {{ ref('int_burden_series') }} as series
inner join {{ ref('int_tilings') }} as tilings on series.pattern_id = tilings.pattern_id
inner join counts
    on
        series.place_year_id = counts.place_year_id
        and series.cause_id = counts.cause_id
        and series.measure = counts.measure
        and tilings.band_id = counts.band_id
where tilings.role = 'cell'
