-- A place's cells, merged where they are alike in exposure and in the width of its interval.
-- A bin keeps its cells' people and their mean, so the error is of the second order in its width.
-- Bins are measured in the place's own spread, and widen away from its mean, so that a few extreme cells add few.
-- One row per place, year, risk and bin.
with totals as (
    select
        place_year_id,
        risk_id,
        {{ exact_sum('population') }} as people
    from {{ ref('int_grid_cells') }}
    group by place_year_id, risk_id
),

cells as (
    select
        *,
        population / people as share,
        -- The SD of a cell's draws.
        (upper - lower) / 3.92 as error
    from {{ ref('int_grid_cells') }}
    inner join totals using (place_year_id, risk_id)
),

spreads as (
    select
        place_year_id,
        risk_id,
        {{ exact_sum('share * val') }} as mean,
        {{ exact_sum('share * error') }} as mean_error,
        {{ exact_sum('share * (val * val + error * error)') }} as mean_square,
        sqrt(greatest(mean_square - mean * mean - mean_error * mean_error, 1e-12)) as spread
    from cells
    group by place_year_id, risk_id
),

binned as (
    select
        cells.*,
        -- Central values cost little, and their one TMREL is a sharp corner, so they get finer bins.
        floor(asinh((cells.val - spreads.mean) / spreads.spread) * if(settings.draws = 0, 512, 32)) as level_bin,
        floor(
            cells.error / sqrt(spreads.spread ^ 2 + (cells.val - spreads.mean) ^ 2) * if(settings.draws = 0, 0, 16)
        ) as error_bin
    from cells
    inner join spreads using (place_year_id, risk_id)
    cross join {{ ref('stg_draw_settings') }} as settings
),

summed as (
    select
        place_year_id,
        risk_id,
        level_bin,
        error_bin,
        {{ exact_sum('population') }} as people,
        {{ exact_sum('population * val') }} as val,
        {{ exact_sum('population * lower') }} as lower,
        {{ exact_sum('population * upper') }} as upper,
        max(record_id) as record_id
    from binned
    group by place_year_id, risk_id, level_bin, error_bin
)

select
    place_year_id,
    risk_id,
    people as weight,
    val / people as val,
    lower / people as lower,
    upper / people as upper,
    record_id
from summed
where people > 0
