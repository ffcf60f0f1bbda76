{{ config(tags=['marts']) }}
-- The most detailed cells of the places that are compared over time, with all that their decomposition needs.
with compared as (
    select distinct rollups.part_id as place_year_id
    from {{ ref('int_place_rollups') }} as rollups
    semi join {{ ref('int_year_pairs') }} using (place_year_id)
),

cells as (
    select * from {{ ref('int_cell_means') }}
    semi join compared using (place_year_id)
),

burden as (
    select * exclude (risk_id) from cells
    where risk_id = 0
),

rules as (
    select * from {{ ref('int_decomposition_rules') }}
),

-- Each group's own reported band, or the narrowest that holds it.
bands as (
    select
        groups.group_id,
        arg_min(targets.target_id, targets.age_end - targets.age_start) as target_id
    from {{ ref('int_groups') }} as groups
    inner join {{ ref('int_targets') }} as targets
        on groups.sex = targets.sex and {{ covers_ages('targets', 'groups') }} and not targets.is_standardised
    group by groups.group_id
),

sev_rules as (
    select distinct
        group_id,
        sev_risk_ids,
        unnest(sev_risk_ids) as risk_id
    from rules
    where driver = 'sev'
),

counted as (
    select distinct
        risk_id,
        group_id
    from {{ ref('int_sev_pairs') }}
),

-- At ages where a risk has no relative risks, it has no exposure to change.
sevs as (
    select
        compared.place_year_id,
        sev_rules.group_id,
        sev_rules.sev_risk_ids,
        case
            when bool_and(counted.risk_id is null) then 1
            when count(sevs.sev) = count(counted.risk_id) then {{ exact_sum('sevs.sev') }} / count(sevs.sev)
        end as sev
    from sev_rules
    semi join counted as anywhere using (risk_id)
    cross join compared
    inner join bands using (group_id)
    left join counted using (risk_id, group_id)
    left join {{ ref('int_summary_exposure') }} as sevs
        on
            compared.place_year_id = sevs.place_year_id
            and bands.target_id = sevs.target_id
            and counted.risk_id = sevs.risk_id
    group by compared.place_year_id, sev_rules.group_id, sev_rules.sev_risk_ids
),

people as (
    select
        people.*,
        everyone.population as all_age_population
    from {{ ref('int_group_population') }} as people
    inner join {{ ref('int_groups') }} as groups using (group_id)
    left join {{ ref('int_reported_population') }} as everyone
        on
            people.place_year_id = everyone.place_year_id and groups.sex = everyone.sex
            and everyone.age_start = 0 and everyone.age_end = 125
)

select
    cells.place_year_id,
    cells.group_id,
    cells.cause_id,
    cast(cells.measure as enum('Deaths', 'YLLs', 'YLDs', 'DALYs')) as measure,
    cells.in_dalys,
    cells.risk_id,
    cells.number,
    burden.number as burden,
    cells.lacks_exposure,
    people.population,
    people.all_age_population,
    rules.driver,
    rules.needs_paf_of_one,
    rules.is_individual,
    rules.is_inside_another,
    sevs.sev
from cells
inner join burden using (place_year_id, group_id, cause_id, measure, in_dalys)
inner join rules using (group_id, cause_id, measure, risk_id)
left join people using (place_year_id, group_id)
left join sevs using (place_year_id, group_id, sev_risk_ids)
