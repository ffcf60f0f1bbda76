select
    cast(null as bigint) as place_year_id,
    cast(null as integer) as scenario_id,
    cast(null as integer) as basis_id,
    cast(null as integer) as exposure_year
where false
