with trimmed as (
    select distinct unnest(trimmed_pair_ids) as pair_id from {{ ref('int_crosswalk_fits') }}
)

select
    risks.risk,
    series.category,
    coalesce(nullif(pairs.departure, ''), 'reference') as definition,
    coalesce(nullif(pairs.other_departure, ''), 'reference') as compared_with,
    pairs.origin,
    locations.location,
    pairs.sex,
    {{ age_label('pairs') }} as age,
    pairs.source,
    pairs.year,
    pairs.other_source,
    pairs.other_year,
    pairs.scale,
    pairs.difference,
    pairs.se,
    pairs.pair_id in (select trimmed.pair_id from trimmed) as is_trimmed,
    pairs.record_id,
    {{ is_simulated() }}
from {{ ref('int_crosswalk_pairs') }} as pairs
inner join {{ ref('int_exposure_series') }} as series using (series_id)
inner join {{ ref('stg_risks') }} as risks using (risk_id)
left join {{ ref('stg_locations') }} as locations using (location_id)
order by pairs.pair_id
