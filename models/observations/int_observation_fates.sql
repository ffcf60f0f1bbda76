-- What became of the rows that exposure is modelled from. A null `reason` is a row that was used.
with in_model as (
    select distinct observation_id from {{ ref('int_observation_pieces') }}
    where band_start is not null
),

matched as (
    select unnest([observation_id, other_observation_id]) as observation_id
    from {{ ref('int_matched_observations') }}
),

observations as (
    select
        record_id,
        case
            when observation_id in (select matched.observation_id from matched) then null
            when left_out is not null then left_out
            when observation_id not in (select in_model.observation_id from in_model) then 'outside the modelled ages'
        end as reason
    from {{ ref('int_observations') }}
    where not is_tabulated
),

crosswalks_in_use as (
    select supplied.record_id
    from {{ ref('int_supplied_crosswalks') }} as supplied
    inner join {{ ref('int_crosswalk_fits') }} as fits on supplied.series_id = fits.series_id
    where list_contains(string_split(fits.departure, ' + '), supplied.departure)
    union
    select record_id from {{ ref('int_crosswalk_pairs') }}
    semi join {{ ref('int_crosswalk_fits') }} using (series_id)
)

select * from observations
union all by name
select
    record_id,
    'duplicate' as reason
from {{ source('raw', 'exposure_observations') }}
anti join observations using (record_id)
where set_aside is null
union all by name
select
    record_id,
    left_out as reason
from {{ ref('stg_survey_people') }}
union all by name
select record_id from crosswalks_in_use
where record_id is not null
union all by name
select distinct covariates.record_id
from {{ ref('int_model_covariates') }} as covariates
inner join {{ ref('int_covariate_grids') }} as grids using (risk_id, covariate)
where grids.grid is not null
union all by name
select distinct unnest(record_ids) as record_id from {{ ref('int_model_population') }}
union all by name
select record_id from {{ ref('stg_sd_corrections') }}
where record_id is not null
