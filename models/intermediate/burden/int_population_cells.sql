-- Population in the finest disjoint cells. One row per place, year, origin and cell.
select
    series.place_year_id,
    series.origin,
    tilings.sex,
    tilings.age_start,
    tilings.age_end,
    {{ exact_sum('tilings.sign * supplied.val') }} as val,
    list(supplied.record_id) as record_ids
from {{ ref('int_series') }} as series
inner join {{ ref('int_tilings') }} as tilings on series.pattern_id = tilings.pattern_id
inner join {{ ref('int_population_rows') }} as supplied
    on
        series.place_year_id = supplied.place_year_id
        and series.origin = supplied.origin
        and tilings.band_id = supplied.band_id
where tilings.role = 'cell'
group by series.place_year_id, series.origin, tilings.sex, tilings.age_start, tilings.age_end
