select
    1 as cause_id,
    1 as location_id,
    1 as year,
    '' as sex,
    cast(0 as double) as age_start,
    cast(0 as double) as age_end,
    cast(0 as double) as val,
    cast(0 as double) as lower,
    cast(0 as double) as upper
where false
