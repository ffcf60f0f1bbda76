-- The exposure of each group in each computed place. One row per risk and category.
-- Cells alike in their categories share a `shape_id`, so that relative risks are matched to them once.
-- What a mechanism derived takes the place of what it was derived from.
with winners as (
    select * from {{ ref('int_exposure_matches') }}
    anti join {{ ref('int_derived_exposure') }} using (place_year_id, group_id, risk_id)
    where wins
    union all by name
    select
        derived.*,
        places.location_id
    from {{ ref('int_derived_exposure') }} as derived
    inner join {{ ref('int_place_years') }} as places using (place_year_id)
),

categories_in_place as (
    select
        location_id,
        risk_id,
        list(distinct category_key) as category_keys,
        list(distinct category_key) filter (where level is not null) as keys_with_level
    from winners
    where category_key != ''
    group by location_id, risk_id
),

cells as (
    select
        place_year_id,
        location_id,
        group_id,
        risk_id,
        {{ listed_categories() }}
    from winners
    group by place_year_id, location_id, group_id, risk_id
),

described as (
    select
        cells.*,
        -- Categories that the place has elsewhere. Unless everyone is listed, their absence is no zero.
        list_sort(list_filter(
            if(cells.lists_everyone, [], coalesce(categories_in_place.category_keys, [])),
            lambda category_key: not list_contains(cells.category_keys, category_key)
        )) as absent_keys,
        coalesce(list_has_any(absent_keys, categories_in_place.keys_with_level), false) as lacks_band
    from cells
    left join categories_in_place using (location_id, risk_id)
)

select
    winners.place_year_id,
    winners.group_id,
    winners.risk_id,
    winners.category,
    winners.category_key,
    winners.level,
    winners.sd,
    winners.val,
    winners.lower,
    winners.upper,
    winners.record_id,
    winners.is_modelled,
    winners.mechanism,
    winners.result_id,
    winners.place_has_data,
    winners.age_start as row_age_start,
    described.listed_share,
    described.lists_everyone,
    described.absent_keys,
    described.lacks_band,
    {{ shape_id('described') }} as shape_id
from winners
inner join described using (place_year_id, group_id, risk_id)
