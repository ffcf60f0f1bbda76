-- The countries whose SDI sets the quintiles' cut-offs: those of a million people or more, in 2021 or else the
-- nearest year with an SDI. Population is that of the nearest year. The cut-offs need 100 such countries, since
-- fewer would give the world's labels to the fifths of one region.
with sdi as (
    select sdi.* from {{ ref('int_sdi') }} as sdi
    semi join {{ ref('stg_locations') }} as locations
        on sdi.location_id = locations.location_id and locations.iso3 is not null
),

reference_year as (
    select coalesce(first(year order by abs(year - 2021), year), 2021) as year from sdi
),

populations as (
    select
        places.location_id,
        places.year,
        people.population,
        people.record_id
    from {{ ref('int_reported_population') }} as people
    inner join {{ ref('int_place_years') }} as places using (place_year_id)
    where people.sex = 'Both' and people.age_start = 0 and people.age_end = 125 and not places.lacks_places
    union all
    select
        location_id,
        year,
        val as population,
        record_id
    from ({{ all_population_rows() }})
    where sex = 'Both' and age_start = 0 and age_end = 125
),

countries as (
    select
        sdi.location_id,
        reference_year.year,
        sdi.sdi,
        populations.population,
        populations.record_id
    from sdi
    inner join reference_year on coalesce(sdi.year = reference_year.year, true)
    inner join populations on sdi.location_id = populations.location_id
    qualify row_number() over (
        partition by sdi.location_id
        order by
            sdi.year nulls last, abs(populations.year - reference_year.year), populations.year, populations.population
    ) = 1
)

select * from countries
where population >= 1e6
qualify count(*) over () >= 100
