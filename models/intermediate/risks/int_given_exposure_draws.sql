{{ config(materialized='view') }}

-- The draws of the exposures that come with their own. All others are drawn from their intervals.
select
    cells.place_year_id,
    cells.group_id,
    cells.risk_id,
    cells.category_key,
    modelled.draws,
    modelled.sd_draws,
    cast(null as float[]) as level_draws
from {{ ref('int_exposure_cells') }} as cells
inner join {{ ref('int_groups') }} as groups on cells.group_id = groups.group_id
inner join {{ ref('int_modelled_exposure') }} as modelled
    on
        cells.place_year_id = {{ place_year_id('modelled.location_id', 'modelled.year') }}
        and cells.risk_id = modelled.risk_id
        and cells.category_key = modelled.category_key
        and cells.row_age_start = modelled.age_start
        and modelled.sex in (groups.sex, 'Both')
where modelled.draws is not null
union all by name
select
    cells.place_year_id,
    cells.group_id,
    cells.risk_id,
    cells.category_key,
    derived.draws,
    derived.sd_draws,
    derived.level_draws
from {{ ref('int_exposure_cells') }} as cells
inner join {{ ref('int_mechanism_results') }} as derived using (place_year_id, result_id)
semi join {{ ref('int_pair_groups') }} as pairs on cells.risk_id = pairs.risk_id and pairs.role != 'supplied'
where derived.draws is not null
union all by name
select
    cells.place_year_id,
    cells.group_id,
    cells.risk_id,
    cells.category_key,
    supplied.draws
from {{ ref('int_exposure_cells') }} as cells
inner join {{ ref('stg_given_draws') }} as supplied on cells.record_id = supplied.record_id
where not cells.is_modelled
union all by name
select * exclude (day_id) from {{ ref('int_timed_levels') }}
anti join {{ ref('int_derived_exposure') }} using (place_year_id, group_id, risk_id)
where level_draws is not null
