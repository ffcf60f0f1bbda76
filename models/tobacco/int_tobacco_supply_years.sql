-- What ST-GPR is given: the mean of the sources, and its variance. One row per place and year with any source.
-- Variance = (that between sources + that of a source over the nearby years) x the factor for imputed sources.
with constants as (
    select map(list(name), list(val)) as named from {{ ref('tobacco_constants') }}
),

sources as (
    select * from {{ ref('int_tobacco_supply_sources') }}
),

nearby as (
    select
        own.location_id,
        own.year,
        own.source,
        own.val,
        own.is_imputed,
        coalesce(list_var_samp(list(near.val order by near.year)), 0) as variance_over_years
    from sources as own
    inner join sources as near using (location_id, source)
    cross join constants
    where near.year - own.year between 1 - constants.named['rolling_years'] / 2 and constants.named['rolling_years'] / 2
    group by own.location_id, own.year, own.source, own.val, own.is_imputed
),

years as (
    select
        location_id,
        year,
        cast(count(*) as integer) as sources,
        cast(count(*) filter (where is_imputed) as integer) as imputed_sources,
        list_avg(list(val order by source)) as val,
        coalesce(list_var_samp(list(val order by source)), 0) as between_sources,
        list_avg(list(variance_over_years order by source)) as over_years
    from nearby
    group by location_id, year
)

select
    years.* exclude (between_sources, over_years),
    (between_sources + over_years) * case imputed_sources
        when 0 then 1
        when 1 then constants.named['one_imputed_factor']
        else constants.named['two_imputed_factor']
    end as variance
from years
cross join constants
