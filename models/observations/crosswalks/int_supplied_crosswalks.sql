-- The supplied crosswalk that holds for each series and part of a definition. One for its category comes first.
select
    series.series_id,
    crosswalks.* exclude (risk_id, category_key, rival_record_id)
from {{ ref('stg_crosswalks') }} as crosswalks
inner join {{ ref('int_exposure_series') }} as series
    on crosswalks.risk_id = series.risk_id and list_contains(series.crosswalk_keys, crosswalks.category_key)
qualify
    row_number() over (partition by series.series_id, crosswalks.departure order by crosswalks.category_key = '') = 1
