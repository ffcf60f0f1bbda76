-- Burden in the computed places, with Number and Rate side by side. Percent is never used.
-- One row per place, year, cause, measure and band. `derived_from` is null for a row of `burden` itself.
with given as (
    select * exclude (rival_record_id) from {{ ref('stg_burden') }}
    union all by name
    select * exclude (record_ids) from {{ ref('int_derived_burden') }}
),

burden as (
    select
        burden.*,
        bands.band_id
    from given as burden
    inner join {{ ref('int_bands') }} as bands
        on burden.sex = bands.sex and burden.age_start = bands.age_start and burden.age_end = bands.age_end
    inner join {{ ref('int_place_years') }} as places on burden.place_year_id = places.place_year_id
    where places.is_computed
),

numbers as (
    select * from burden
    where metric = 'Number'
),

rates as (
    select * from burden
    where metric = 'Rate'
)

select
    numbers.*,
    rates.val as rate_per_100k,
    rates.record_id as rate_record_id
from numbers
left join rates using (place_year_id, cause_id, measure, band_id)
union all by name
select rates.*
from rates
anti join numbers using (place_year_id, cause_id, measure, band_id)
