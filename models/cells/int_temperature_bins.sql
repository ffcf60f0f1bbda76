-- Person-days in bins of 0.1 °C, each at its days' mean, and apart where their intervals differ in width.
-- One row per place, year, zone and bin.
with summed as (
    select
        place_year_id,
        zone,
        {{ exact_sum('person_days') }} as weight,
        {{ exact_sum('person_days * val') }} as val,
        {{ exact_sum('person_days * lower') }} as lower,
        {{ exact_sum('person_days * upper') }} as upper,
        max(record_id) as record_id
    from (
        select
            *,
            floor(val * 10) as level_bin,
            floor((upper - lower) * 2) as error_bin
        from {{ ref('int_person_days') }}
    ) as binned
    group by place_year_id, zone, level_bin, error_bin
)

select
    place_year_id,
    zone,
    weight,
    val / weight as val,
    lower / weight as lower,
    upper / weight as upper,
    record_id
from summed
where weight > 0
