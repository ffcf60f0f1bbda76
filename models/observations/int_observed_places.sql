-- The places that have data of their own, or of places within them, for each series, with the years of those data.
-- A mean that comes from tails rests on their data.
with observed as (
    select
        series.risk_id,
        unnest(list_distinct([series.series_key, if(series.role = 'tail', '', null)])) as series_key,
        paths.ancestor_id as location_id,
        pieces.year
    from {{ ref('int_observation_pieces') }} as pieces
    inner join {{ ref('int_exposure_series') }} as series using (series_id)
    inner join {{ ref('stg_national_places') }} as paths using (location_id)
    where pieces.band_start is not null
)

select
    risk_id,
    series_key,
    location_id,
    list_sort(list(distinct year)) as years
from observed
group by risk_id, series_key, location_id
