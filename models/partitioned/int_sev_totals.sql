-- The summary exposure value of each reported sex and age, as the weighted mean of the groups inside it that have one.
-- Its draws are the sum of those of `cell_ids` times `factors`. Standardising weights the groups as it does for rates.
with members as (
    select
        cells.* exclude (number, draws),
        targets.target_id,
        weights.weight as factor
    from {{ ref('int_place_sevs') }} as cells
    inner join {{ ref('int_groups') }} as groups using (group_id)
    inner join {{ ref('int_targets') }} as targets on {{ overlaps('groups', 'targets') }}
    left join {{ ref('int_target_weights') }} as weights using (place_year_id, group_id, target_id)
),

totals as (
    select
        place_year_id,
        risk_id,
        target_id,
        list(cell_id) filter (where factor * weight > 0) as cell_ids,
        list(factor) filter (where factor * weight > 0) as factors,
        sum(factor * weight) as total_weight,
        bool_or(lacks_exposure) as lacks_exposure,
        -- A group without a factor is too wide for this total.
        bool_or(lacks_burden or factor is null) as lacks_burden,
        (bool_or(lacks_population and factor is not null) and sum(parts) filter (where factor is not null) > 1)
        or (total_weight = 0 and sum(parts) filter (where factor is not null) > 0) as lacks_weights
    from members
    group by place_year_id, risk_id, target_id
    -- A place with none of a risk's burden has no row, as it has none for the attributable burden.
    having bool_or(factor is not null and (parts > 0 or members.lacks_exposure))
)

select
    totals.* exclude (lacks_weights),
    totals.lacks_weights as lacks_population,
    totals.total_weight > 0 and not totals.lacks_weights as is_known,
    is_known and settings.draws > 0 and case settings.keep_draws
        when 'headline' then targets.age in ('All ages', 'Age-standardized')
        else settings.keep_draws = 'all'
    end as is_kept
from totals
inner join {{ ref('int_targets') }} as targets using (target_id)
cross join {{ ref('stg_draw_settings') }} as settings
