-- What became of the rows that diseases are modelled from. A null `reason` is a row that was used.
with compared_with as (
    select distinct unnest(mortality_record_ids) as record_id from {{ ref('int_disease_fits') }}
)

select
    record_id,
    case
        when written.left_out is not null then written.left_out
        when observations.observation_id is not null then observations.left_out
        when record_id in (select compared_with.record_id from compared_with) then null
        when mortality.val is not null then 'no observation is compared with it'
        when written.measure = 'all-cause mortality' and written.is_outlier then 'marked an outlier'
        else 'duplicate'
    end as reason
from {{ ref('stg_disease_rows') }} as written
left join {{ ref('int_disease_observations') }} as observations using (record_id)
left join {{ ref('stg_all_cause_mortality') }} as mortality using (record_id)
union all by name
select distinct record_id from {{ ref('int_disease_covariates') }}
union all by name
select distinct unnest(record_ids) as record_id from {{ ref('int_disease_population') }}
