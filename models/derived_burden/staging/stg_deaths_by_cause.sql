-- Coded deaths, summed for each cause that has codes. As in `burden`, a cause holds the causes under it.
-- One row per place, year, band and cause.
with ancestry as (
    {{ ancestry(ref('stg_causes'), 'cause_id') }}
)

select
    deaths.location,
    deaths.year,
    deaths.sex,
    deaths.age_start,
    deaths.age_end,
    ancestry.ancestor_id as cause_id,
    {{ exact_sum('deaths.val') }} as val,
    list(deaths.record_id) as record_ids
from {{ ref('stg_coded_deaths') }} as deaths
inner join {{ ref('stg_code_matches') }} as matches on deaths.code = matches.code
inner join ancestry on matches.cause_id = ancestry.cause_id
where not deaths.is_total and ancestry.ancestor_id in (select codes.cause_id from {{ ref('stg_cause_codes') }} as codes)
group by deaths.location, deaths.year, deaths.sex, deaths.age_start, deaths.age_end, ancestry.ancestor_id
