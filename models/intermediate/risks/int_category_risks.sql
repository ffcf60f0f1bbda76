-- The risk function for each category of each shape of exposure, for every pair that uses it.
-- A category takes its own relative risk if it has one, and otherwise the curve's at its level.
-- It may have neither only if it is plainly the reference: see `is_reference`.
with categories as (
    select distinct
        shape_id,
        risk_id,
        group_id,
        category_key,
        category_key = '' or level is not null as has_level,
        lists_everyone,
        absent_keys,
        lacks_band
    from {{ ref('int_all_exposure_cells') }}
),

functions as (
    select
        group_id,
        cause_id,
        paf_measure,
        risk_id as curve_risk_id,
        list(category_key order by category_key) as category_keys,
        list(function_id order by category_key) as function_ids
    from {{ ref('int_function_matches') }}
    where wins
    group by group_id, cause_id, paf_measure, risk_id
),

matched as (
    select
        categories.* exclude (absent_keys, lacks_band),
        pairs.cause_id,
        pairs.paf_measure,
        pairs.curve_risk_id,
        pairs.role,
        functions.category_keys,
        functions.function_ids[list_position(functions.category_keys, '')] as dose_function_id,
        coalesce(
            if(
                pairs.role = 'exposure',
                functions.function_ids[list_position(functions.category_keys, categories.category_key)],
                null
            ),
            if(categories.has_level, dose_function_id, null)
        ) as function_id,
        list_has_any(functions.category_keys, categories.absent_keys)
        or (categories.lacks_band and dose_function_id is not null) as lacks_category
    from categories
    inner join {{ ref('int_pair_groups') }} as pairs
        on categories.risk_id = pairs.risk_id and categories.group_id = pairs.group_id
    inner join functions
        on
            pairs.group_id = functions.group_id
            and pairs.cause_id = functions.cause_id
            and pairs.paf_measure = functions.paf_measure
            and pairs.curve_risk_id = functions.curve_risk_id
    where pairs.role in ('exposure', 'base', 'excess')
)

select
    * exclude (category_keys),
    list_filter(
        category_keys, lambda category_key: category_key != ''
    ) as keys_with_risk,
    list(category_key) over shape as keys_with_exposure,
    -- The only category without a risk, where everyone is listed and no risk is left without a category.
    function_id is null
    and role != 'base'
    and lists_everyone
    and count(*) over shape - count(function_id) over shape = 1
    and count(function_id) over shape > 0
    and list_has_all(keys_with_exposure, keys_with_risk) as is_reference
from matched
window shape as (partition by shape_id, cause_id, paf_measure, role)
