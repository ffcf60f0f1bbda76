-- The computed places that have no life table, with the first thing that each lacks.
with places as (
    select distinct
        place_year_id,
        lacks
    from {{ ref('int_death_bands') }}
),

by_band as (
    select
        places.place_year_id,
        bands.band_id,
        case
            when places.lacks is not null then places.lacks
            when {{ too_wide_for_a_life_table('bands') }} then 'age bands that line up with those of the other places'
            when people.population is null
                then concat('a population above 0 for ', bands.sex, ', ', {{ age_label('bands') }})
        end as gap
    from places
    left join {{ ref('int_life_bands') }} as bands on places.lacks is null
    left join {{ ref('int_band_population') }} as people
        on places.place_year_id = people.place_year_id and bands.band_id = people.band_id
)

select
    place_year_id,
    arg_min(gap, coalesce(band_id, 0)) as lacks
from by_band
where gap is not null
group by place_year_id
