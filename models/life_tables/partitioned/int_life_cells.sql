-- The row of the life table that each cell of deaths falls in. Risk 0 is the deaths themselves.
with group_bands as (
    select
        groups.group_id,
        bands.band_id
    from {{ ref('int_groups') }} as groups
    inner join {{ ref('int_life_bands') }} as bands on {{ covers('bands', 'groups') }}
)

select
    cells.place_year_id,
    cells.risk_id,
    group_bands.band_id,
    cells.cell_id
from {{ ref('int_place_draws') }} as cells
inner join group_bands using (group_id)
semi join {{ ref('int_life_population') }} using (place_year_id)
where cells.measure = 'Deaths'
