-- The groups whose level is a day's, with its draws if it has an interval.
select
    matches.place_year_id,
    matches.group_id,
    matches.risk_id,
    matches.category_key,
    matches.day_id,
    cast(drawn.draws as float[]) as level_draws
from {{ ref('int_exposure_matches') }} as matches
left join {{ ref('int_day_level_draws') }} as drawn on matches.day_id = drawn.id
where matches.wins and matches.day_id is not null
