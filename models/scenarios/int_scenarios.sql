-- Every scenario, whether it has rows, rules or both.
with names as (
    select scenario from {{ source('raw', 'scenario_settings') }}
    union
    select scenario from {{ ref('int_scenario_rows') }}
)

select
    cast(row_number() over (order by scenario) as integer) as scenario_id,
    scenario,
    settings.phase_start,
    settings.phase_end
from names
left join {{ source('raw', 'scenario_settings') }} as settings using (scenario)
