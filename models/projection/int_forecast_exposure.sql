select
    cast(null as varchar) as scenario,
    cast(null as integer) as risk_id,
    cast(null as integer) as location_id,
    cast(null as integer) as year,
    cast(null as varchar) as sex,
    cast(null as double) as age_start,
    cast(null as double) as age_end,
    cast(null as varchar) as category,
    cast(null as varchar) as category_key,
    cast(null as double) as level,
    cast(null as double) as val
where false
