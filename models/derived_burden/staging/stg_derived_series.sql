-- The causes and measures that each place and year has burden for without the `burden` table.
select
    deaths.location,
    deaths.year,
    causes.cause,
    'Deaths' as measure
from {{ ref('stg_deaths_by_cause') }} as deaths
inner join {{ ref('stg_causes') }} as causes using (cause_id)
union
select
    location,
    year,
    cause,
    'YLDs' as measure
from {{ ref('stg_prevalence') }}
semi join {{ ref('stg_sequelae') }} using (cause_id, part)
union
select
    modelled.location,
    modelled.year,
    sequelae.cause,
    'YLDs' as measure
from {{ ref('stg_disease_place_years') }} as modelled
inner join {{ ref('stg_sequelae') }} as sequelae on modelled.cause_id = sequelae.cause_id and sequelae.part = ''
