with cut_offs as (
    select
        quantile_cont(sdi, [0.2, 0.4, 0.6, 0.8]) as cut_offs,
        max(year) as year
    from {{ ref('int_sdi_countries') }}
),

in_countries as (
    select distinct ancestry.location_id
    from {{ ref('int_location_ancestry') }} as ancestry
    inner join {{ ref('stg_locations') }} as countries on ancestry.ancestor_id = countries.location_id
    where countries.iso3 is not null
),

ranked as (
    select
        indices.*,
        cut_offs.year as quintile_year,
        if(
            in_countries.location_id is null,
            null,
            1 + len(list_filter(cut_offs.cut_offs, lambda cut_off: cut_off <= indices.sdi))
        ) as fifth
    from {{ ref('int_sdi_indices') }} as indices
    cross join cut_offs
    left join in_countries using (location_id)
)

select
    locations.location,
    locations.iso3,
    ranked.year,
    ranked.sdi,
    list_extract(['Low SDI', 'Low-middle SDI', 'Middle SDI', 'High-middle SDI', 'High SDI'], ranked.fifth) as quintile,
    ranked.quintile_year,
    ranked.fertility_index,
    ranked.education_index,
    ranked.income_index,
    ranked.is_supplied,
    {{ is_simulated() }}
from ranked
inner join {{ ref('stg_locations') }} as locations using (location_id)
