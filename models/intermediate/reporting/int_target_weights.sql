-- The weight of each group's count in each total that holds it. It is 1, except in an age-standardised
-- rate: there it is 100,000 x the band's share of the standard / the band's population.
with inside as (
    select
        places.place_year_id,
        groups.group_id,
        groups.age_start,
        groups.age_end,
        targets.target_id,
        targets.sex,
        targets.is_standardised
    from {{ ref('int_groups') }} as groups
    inner join {{ ref('int_targets') }} as targets on {{ covers('targets', 'groups') }}
    cross join {{ ref('int_place_years') }} as places
),

standardised as (
    select
        inside.place_year_id,
        inside.group_id,
        inside.target_id,
        if(population.population = 0, 0, 1e5 * bands.share / population.population) as weight
    from inside
    inner join {{ ref('int_standard_bands') }} as bands on {{ covers_ages('bands', 'inside') }}
    left join {{ ref('int_reported_population') }} as population
        on
            inside.place_year_id = population.place_year_id
            and inside.sex = population.sex
            and bands.age_start = population.age_start
            and bands.age_end = population.age_end
    where
        inside.is_standardised
        and inside.group_id in (select pairs.group_id from {{ ref('int_pair_groups') }} as pairs)
)

select
    place_year_id,
    group_id,
    target_id,
    cast(1 as double) as weight
from inside
where not is_standardised
union all
select * from standardised
qualify bool_and(weight is not null) over (partition by place_year_id, target_id)
