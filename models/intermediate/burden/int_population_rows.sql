-- Population as supplied, and as implied by burden that is given as both Number and Rate.
-- One row per place, year, origin and band. The largest Number implies it with the least rounding.
with supplied as (
    select
        population.place_year_id,
        'supplied' as origin,
        bands.*,
        population.val,
        population.record_id
    from {{ ref('stg_population') }} as population
    inner join {{ ref('int_bands') }} as bands using (sex, age_start, age_end)
    inner join {{ ref('int_place_years') }} as places on population.place_year_id = places.place_year_id
    where places.is_computed
),

implied as (
    select
        place_year_id,
        'implied' as origin,
        band_id,
        sex,
        age_start,
        age_end,
        val / rate_per_100k * 1e5 as val,
        rate_record_id as record_id
    from {{ ref('int_burden_rows') }} as burden
    where burden.val > 0 and rate_per_100k > 0
    qualify
        row_number() over (partition by place_year_id, band_id order by -burden.val, cause_id, measure) = 1
)

select * from supplied
union all by name
select * from implied
