-- The share who smoke (`current`) and the amount that they report (`amount`), in all years.
-- One row per slot, place, year (null: all) and band, in order of place so that each is quick to read.
select
    wiring.slot,
    concat('exposure|', risks.risk, '|', locations.location, '|', quantities.category_key) as draw_name,
    quantities.* exclude (risk_id, category, category_key, level, sd_draws)
from {{ source('raw', 'wiring') }} as wiring
inner join {{ ref('stg_risks') }} as risks on wiring.source = risks.risk
inner join {{ ref('int_quantities') }} as quantities
    on risks.risk_id = quantities.risk_id and coalesce(wiring.category, '') = quantities.category_key
inner join {{ ref('stg_locations') }} as locations on quantities.location_id = locations.location_id
where wiring.mechanism = 'smoking_doses' and wiring.slot in ('current', 'amount')
order by quantities.location_id, wiring.slot, quantities.year, quantities.sex, quantities.age_start, quantities.age_end
