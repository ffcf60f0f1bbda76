{{ config(materialized='view', tags=['marts']) }}
-- Das Gupta's decomposition of each most detailed cell (appendix, section 3). Its attributable burden is A x B x C:
-- the population, the risk-deleted rate, and the exposure, PAF / (1 - PAF). The effect of A is
--   (A1 - A0) x ((B0 x C0 + B1 x C1) / 3 + (B0 x C1 + B1 x C0) / 6), and likewise for B and C.
-- It is worked out when it is read: each step keeps the labels as keys, and is read once, so that a filter on the
-- place or the years reaches the stored rows.
with parts as (
    select
        pairs.* exclude (place_year_id),
        rollups.part_id as place_year_id,
        rollups.part_location_id
    from {{ ref('int_year_pairs') }} as pairs
    inner join {{ ref('int_place_rollups') }} as rollups on pairs.place_year_id = rollups.place_year_id
),

paired as (
    select
        parts.* exclude (place_year_id, is_later),
        cells.* exclude (place_year_id, number, burden, lacks_exposure, population, all_age_population, sev),
        {% for year, side in [(0, 'not parts.is_later'), (1, 'parts.is_later')] %}
            {% for name in ['number', 'burden', 'lacks_exposure', 'population', 'all_age_population', 'sev'] %}
                max(if({{ side }}, cells.{{ name }}, null)) as {{ name }}_{{ year }},
            {% endfor %}
        {% endfor %}
        count(*) = 2 as is_in_both_years
    from {{ ref('int_decomposition_cells') }} as cells
    inner join parts using (place_year_id)
    group by all
),

-- A PAF of 1 leaves no risk-deleted rate, so it needs a rule.
methods as (
    select
        paired.*,
        groups.sex,
        risks.parent_id is null as is_all_risks,
        groups.age = 'All ages' as is_lump,
        coalesce(number_1, 0) - coalesce(number_0, 0) as change,
        case
            when not needs_paf_of_one then driver
            when greatest(number_0 / nullif(burden_0, 0), number_1 / nullif(burden_1, 0)) > 1 - 1e-6
                then coalesce(driver, 'unknown')
            else 'paf'
        end as method,
        case
            when not is_in_both_years then 'cells'
            when number_0 + number_1 is null or lacks_exposure_0 != lacks_exposure_1 then 'exposure'
            when not coalesce(population_0 > 0 and population_1 > 0, false) then 'population'
        end as obstacle
    from paired
    inner join {{ ref('int_groups') }} as groups using (group_id)
    inner join {{ ref('stg_risks') }} as risks using (risk_id)
),

-- A factor that is undefined in one year, for want of burden or exposure, takes its value in the other.
factors as (
    select
        *,
        method != 'unknown' and (method != 'sev' or sev_0 + sev_1 is not null) as is_divided,
        {% for year in [0, 1] %}
            case
                when method = 'paf' then number_{{ year }} / nullif(burden_{{ year }} - number_{{ year }}, 0)
                when method = 'exposure' then number_{{ year }} / population_{{ year }}
                -- An SEV of 0 cannot explain any burden.
                when method = 'sev' and least(sev_0, sev_1) > 0 and is_divided then sev_{{ year }}
                else 1
            end as exposure_{{ year }},
            case
                when method = 'paf' then (burden_{{ year }} - number_{{ year }}) / population_{{ year }}
                when method = 'exposure' then 1
                else number_{{ year }} / population_{{ year }} / exposure_{{ year }}
            end as b_{{ year }},
        {% endfor %}
        coalesce(exposure_0, exposure_1, 0) as c_0,
        coalesce(exposure_1, exposure_0, 0) as c_1,
        population_0 as a_0,
        population_1 as a_1
    from methods
),

effects as (
    select
        *,
        {% for own, one, other in ['abc', 'bac', 'cab'] %}
            if(obstacle is null, ({{ own }}_1 - {{ own }}_0) * (
                ({{ one }}_0 * {{ other }}_0 + {{ one }}_1 * {{ other }}_1) / 3
                + ({{ one }}_0 * {{ other }}_1 + {{ one }}_1 * {{ other }}_0) / 6
            ), 0) as effect_of_{{ own }},
        {% endfor %}
        -- Growth is the burden's share in the change of the all-age population. Ageing is the rest of A's effect.
        case
            when obstacle is not null then 0
            when is_lump then effect_of_a
            else number_0 * (all_age_population_1 / all_age_population_0 - 1)
        end as growth,
        if(is_divided, effect_of_c, 0) as exposure
    from factors
)

select
    location,
    iso3,
    location_level,
    from_year,
    to_year,
    from_id,
    to_id,
    is_checked,
    lacks_places,
    sex,
    cause_id,
    measure,
    in_dalys,
    risk_id,
    is_individual,
    is_inside_another,
    number_0,
    number_1,
    coalesce(growth, 0) as population_growth,
    coalesce(effect_of_a - growth, 0) as population_ageing,
    exposure,
    if(is_divided, effect_of_b, 0) as risk_deleted_rate,
    if(obstacle is null, 0, change)
    + if(growth is null, effect_of_a, 0)
    + if(is_divided, 0, effect_of_b + effect_of_c) as unexplained,
    -- What the individual risks' effects fall short of that of all risks is shared by their sizes. For effects of
    -- one sign this is scaling in proportion, and unlike that it stays bounded where they cancel.
    exposure + (
        sum(if(is_all_risks, exposure, 0)) over cell - sum(if(is_individual, exposure, 0)) over cell
    ) * (abs(exposure) + 1e-30) / sum(if(is_individual, abs(exposure) + 1e-30, 0)) over cell as scaled_exposure,
    coalesce(lacks_exposure_0, false) or coalesce(lacks_exposure_1, false)
    or (method = 'sev' and not is_divided) as lacks_exposure,
    is_lump as lacks_ages,
    (coalesce(obstacle = 'population', false) and change != 0) or growth is null as lacks_population,
    not is_in_both_years and change != 0 as lacks_cells,
    method = 'unknown' as lacks_method
from effects
window cell as (
    partition by
        location, iso3, location_level, from_year, to_year, is_checked, part_location_id, group_id, cause_id, measure
)
