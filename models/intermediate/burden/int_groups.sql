-- The groups of people, by sex and age, that burden is computed for.
select
    cast(row_number() over (order by sex desc, age_start asc, age_end asc) as integer) as group_id,
    sex,
    age_start,
    age_end,
    {{ age_label('bands') }} as age
from (
    select distinct
        sex,
        age_start,
        age_end
    from {{ ref('int_disjoint_cells') }}
) as bands
