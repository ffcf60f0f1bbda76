-- Each group's summary exposure value, as a part of those of wider groups and places. Its weight is its people.
-- Where causes' burden comes in different bands, people are in several groups, and are divided among them by causes.
-- A pair has no PAF where its cause has no burden, which `lacks_burden` marks.
with terms as (
    select * from {{ ref('int_sev_terms') }}
),

neighbours as (
    select
        groups.group_id as wider_id,
        others.group_id
    from {{ ref('int_groups') }} as groups
    inner join {{ ref('int_groups') }} as others on {{ overlaps('groups', 'others') }}
),

-- The causes of anyone in a group.
reaching as (
    select
        terms.place_year_id,
        terms.risk_id,
        neighbours.wider_id as group_id,
        terms.cause_id,
        bool_or(terms.is_known) as is_known
    from terms
    inner join neighbours using (group_id)
    group by terms.place_year_id, terms.risk_id, neighbours.wider_id, terms.cause_id
),

places as (
    select distinct place_year_id from {{ ref('int_outcome_cells') }}
),

gaps as (
    select distinct
        places.place_year_id,
        pairs.risk_id,
        pairs.group_id
    from places
    cross join {{ ref('int_sev_pairs') }} as pairs
    anti join reaching using (place_year_id, risk_id, group_id, cause_id)
),

own_causes as (
    select
        place_year_id,
        risk_id,
        group_id,
        count(*) filter (where is_known) as causes,
        bool_or(not is_known) as lacks_exposure
    from terms
    group by place_year_id, risk_id, group_id
),

all_causes as (
    select
        place_year_id,
        risk_id,
        group_id,
        count(*) as causes
    from reaching
    where is_known
    group by place_year_id, risk_id, group_id
),

cells as (
    select
        place_year_id,
        risk_id,
        group_id,
        coalesce(own_causes.causes, 0) as causes,
        coalesce(own_causes.lacks_exposure, false) as lacks_exposure,
        gaps.group_id is not null as lacks_burden
    from own_causes
    full join gaps using (place_year_id, risk_id, group_id)
)

select
    cells.* exclude (causes),
    cells.causes > 0 and people.population is null as lacks_population,
    cast(cells.causes > 0 as double) as parts,
    -- The floor keeps the value of a group with nobody in it, or an unknown number, for that group's own row.
    coalesce(greatest(coalesce(people.population, 0), 1e-6) * cells.causes / all_causes.causes, 0) as weight
from cells
left join all_causes using (place_year_id, risk_id, group_id)
left join {{ ref('int_group_population') }} as people using (place_year_id, group_id)
