-- Deaths from all causes per 100,000 person-years, where the burden has them. One row per place, year and group.
with people as (
    select
        place_year_id,
        unnest(groups) as band
    from {{ ref('int_mechanism_places') }}
)

select
    people.place_year_id,
    people.band.id as group_id,
    1e5 * deaths.val / people.band.population as deaths_per_100k
from people
inner join {{ ref('int_supplied_cells') }} as deaths
    on
        people.place_year_id = deaths.place_year_id
        and people.band.sex = deaths.sex
        and people.band.start = deaths.age_start
        and people.band['end'] = deaths.age_end
inner join {{ ref('stg_causes') }} as causes on deaths.cause_id = causes.cause_id
where causes.cause = 'All causes' and deaths.measure = 'Deaths' and deaths.age_end < 1 and people.band.population > 0
