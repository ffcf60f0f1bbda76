-- Rolls each cause's totals up over ages and sexes. A total is null only if all its parts are missing.
-- Those whose draws are kept for analysts are marked: by default, those of all causes, for all ages or standardised.
with totals as (
    select
        parts.place_year_id,
        parts.cause_id,
        parts.measure,
        parts.risk_id,
        weights.target_id,
        if(bool_or(parts.is_known), sum(weights.weight * parts.number), null) as number,
        bool_or(parts.lacks_exposure) as lacks_exposure
    from {{ ref('int_cause_totals') }} as parts
    inner join {{ ref('int_target_weights') }} as weights
        on parts.place_year_id = weights.place_year_id and parts.group_id = weights.group_id
    group by parts.place_year_id, parts.cause_id, parts.measure, parts.risk_id, weights.target_id
)

select
    totals.*,
    totals.number is not null
    and settings.draws > 0
    and case settings.keep_draws
        when 'headline' then targets.age in ('All ages', 'Age-standardized') and causes.parent_id is null
        else settings.keep_draws = 'all'
    end as is_kept
from totals
inner join {{ ref('int_targets') }} as targets on totals.target_id = targets.target_id
inner join {{ ref('stg_causes') }} as causes on totals.cause_id = causes.cause_id
cross join {{ ref('stg_draw_settings') }} as settings
