{{ config(materialized='view') }}
-- The totals whose draws are kept. The headline ones are those for all ages and all causes.
select totals.*
from {{ ref('int_totals') }} as totals
inner join {{ ref('int_targets') }} as targets on totals.target_id = targets.target_id
inner join {{ ref('stg_causes') }} as causes on totals.cause_id = causes.cause_id
cross join {{ ref('stg_draw_settings') }} as settings
where
    totals.risk_id != 0
    and totals.is_known
    and settings.draws > 0
    and not targets.is_standardised
    and case settings.keep_draws
        when 'headline' then targets.age = 'All ages' and causes.parent_id is null
        else settings.keep_draws = 'all'
    end
