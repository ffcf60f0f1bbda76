-- The base year's household exposure that the stove forecast starts from, in the places that use a solid fuel.
-- Groups that have the same rows share one band: that which all of those rows cover.
with by_group as (
    select
        matches.place_year_id,
        matches.risk_id,
        matches.category,
        matches.category_key,
        matches.val,
        matches.lower,
        matches.upper,
        -- `Both` sorts before either sex.
        max(matches.sex) over people as sex,
        max(matches.age_start) over people as age_start,
        min(matches.age_end) over people as age_end,
        list_contains(projection.solid_fuels, matches.category_key) as is_solid,
        least(list_sum(list_sort(list(if(is_solid, matches.val, 0)) over people)), 1) as solid_share
    from {{ ref('int_exposure_matches') }} as matches
    semi join {{ ref('int_projected_places') }} using (place_year_id)
    inner join {{ ref('stg_shared_curves') }} as shared on matches.risk_id = shared.risk_id and shared.role = 'excess'
    inner join {{ ref('int_projection') }} as projection on projection.stove_forecast
    where matches.wins
    window people as (partition by matches.place_year_id, matches.group_id)
)

select distinct * from by_group
qualify max(solid_share) over (partition by place_year_id) > 0
