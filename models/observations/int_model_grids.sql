-- Everything that a risk's series share: its tree of places, its bands and years, and its settings. One row per risk.
with nodes as (
    select distinct
        places.risk_id,
        ancestry.ancestor_id as location_id
    from {{ ref('stg_model_places') }} as places
    inner join {{ ref('int_location_ancestry') }} as ancestry using (location_id)
),

trees as (
    select
        risk_id,
        list({
            'location_id': location_id,
            'location': locations.location,
            'parent_id': locations.parent_id,
            'is_national': coalesce(places.country_id = location_id, false)
        } order by location_id) as nodes
    from nodes
    inner join {{ ref('stg_locations') }} as locations using (location_id)
    left join {{ ref('stg_model_places') }} as places using (risk_id, location_id)
    group by risk_id
),

bands as (
    select
        risk_id,
        list_reverse_sort(list(distinct sex)) as sexes,
        list_sort(list(distinct { 'age_start': age_start, 'age_end': age_end, 'age': {{ age_label('bands') }} }))
            as ages
    from {{ ref('int_model_bands') }} as bands
    group by risk_id
)

select
    models.* exclude (scale, places, years, covariates, age_start, age_end),
    trees.nodes,
    bands.sexes,
    bands.ages,
    years.first_year,
    years.last_year
from {{ ref('stg_exposure_models') }} as models
inner join trees using (risk_id)
inner join bands using (risk_id)
inner join {{ ref('int_model_years') }} as years using (risk_id)
