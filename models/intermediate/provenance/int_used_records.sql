{{ config(materialized='view') }}
-- The input rows that reach a result.
with population_in_use as (
    select distinct
        place_year_id,
        origin
    from {{ ref('int_population_rows') }}
    qualify origin = max(origin) over (partition by place_year_id)
),

used as (
    select record_id from {{ ref('int_burden_terms') }}
    union all
    select record_id from {{ ref('int_all_age_intervals') }}
    union all
    select unnest(cells.record_ids) as record_id
    from {{ ref('int_population_cells') }} as cells
    semi join population_in_use using (place_year_id, origin)
    union all
    select record_id from {{ ref('int_rate_population') }}
    union all
    select record_id from {{ ref('int_reported_population') }}
    union all
    select record_id from {{ ref('int_exposure_cells') }}
    where
        not is_modelled
        and risk_id in (
            select risks.risk_id from {{ ref('stg_risks') }} as risks
            where risks.owner_id is null
        )
    union all
    select unnest(record_ids) as record_id from {{ ref('int_mechanism_results') }}
    where kind = 'used'
    union all
    select unnest(record_ids) as record_id from {{ ref('int_sdi') }}
    union all
    select record_id from {{ ref('int_sdi_countries') }}
    union all
    select record_id from {{ ref('int_observation_fates') }}
    where reason is null
    union all
    select record_id from {{ ref('stg_exposure') }}
    where not exists (select 1 from {{ ref('int_groups') }})
    union all
    select unnest(record_ids) as record_id from {{ ref('int_risk_functions') }}
    where
        function_id in (select risks.function_id from {{ ref('int_category_risks') }} as risks)
        or not exists (select 1 from {{ ref('int_groups') }})
    union all
    select record_id from {{ ref('int_supplied_paf_matches') }}
    where wins
    union all
    select record_id from {{ ref('int_tmrel_matches') }}
    where wins
    union all
    select unnest(record_ids) as record_id from {{ ref('int_ensemble_matches') }}
    where wins
    union all
    select record_id from {{ ref('int_mediation_matches') }}
    union all
    select record_id from {{ ref('stg_relative_risk_studies') }}
    union all
    select record_id from {{ ref('int_age_factors') }}
    union all
    select by_age.record_id
    from {{ ref('stg_age_pattern_studies') }} as by_age
    inner join {{ ref('int_attenuated_pairs') }} as pairs
        on by_age.risk_id = pairs.risk_id and by_age.cause_id = pairs.given_cause_id and pairs.is_fitted
    union all
    select record_id from {{ ref('stg_standard_population') }}
    {% for table in ['locations', 'causes', 'risks', 'names'] %}
        union all
        select record_id from {{ source('raw', table) }}
        where set_aside is null
    {% endfor %}
)

select distinct record_id from used
where record_id is not null
