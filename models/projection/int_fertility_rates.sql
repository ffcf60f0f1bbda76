-- Each projected place's fertility by age and year. The nearest place that has any rows gives them all.
with series as (
    {{ yearly_series(ref('stg_fertility'), ['location_id', 'sex', 'age_start', 'age_end']) }}
),

in_place as (
    {{ in_projected_places('series') }}
)

select * exclude (place_rank) from in_place
qualify place_rank = min(place_rank) over (partition by place_year_id)
