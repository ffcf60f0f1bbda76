{{ config(materialized='view') }}

-- The people of each survey. One who gave no answer stays in the design, and counts in no estimate.
-- Without sampling units, each person is one. A person who only names a category is in it.
with people as (
    -- Completed months are taken at their middle.
    select * replace (coalesce(age, (floor(age_months) + 0.5) / 12) as age) from {{ source('raw', 'survey_microdata') }}
)

select
    people.record_id,
    people.risk,
    people.location,
    people.year,
    coalesce(people.source, files.source, files.path) as source,
    coalesce(people.definition, '') as definition,
    coalesce(people.stratum, '') as stratum,
    coalesce(people.psu, cast(people.record_id as varchar)) as psu,
    coalesce(people.sex, 'Both') as sex,
    people.age,
    people.category,
    people.val,
    coalesce(people.survey_weight, 1) as weight,
    people.val is null and people.category is not null as names_category,
    case
        when people.survey_weight is null and count(people.survey_weight) over survey > 0 then 'no survey weight'
        when people.survey_weight = 0 then 'no survey weight'
        when people.val is null and (people.category is null or count(people.val) over survey > 0) then 'no answer'
        when people.age is null and count(people.age) over survey > 0 then 'no age'
        when people.sex is null and count(people.sex) over survey > 0 then 'no sex'
    end as left_out
from people
inner join {{ source('raw', 'sources') }} as files on people.record_id // {{ rows_per_source() }} = files.source_id
where people.set_aside is null
window survey as (
    partition by
        people.risk,
        people.location,
        people.year,
        people.definition,
        coalesce(people.source, files.source, files.path)
)
