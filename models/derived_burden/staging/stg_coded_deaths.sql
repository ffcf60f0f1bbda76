-- Deaths by ICD-10 code, without dots or the X that fills a fourth place.
-- A row is a total if finer rows of its code lie inside it.
with deaths as (
    select
        * exclude (code, set_aside),
        code as code_as_given,
        regexp_replace(regexp_replace(upper(code), '[.\s†*]', '', 'g'), '^([A-Z]\d\d)X+$', '\1') as code
    from {{ source('raw', 'deaths_by_code') }}
    where set_aside is null
),

totals as (
    select distinct wide.record_id
    from deaths as wide
    inner join deaths as fine using (location, year, code)
    where {{ covers('wide', 'fine') }} and not {{ covers('fine', 'wide') }}
)

select
    deaths.*,
    totals.record_id is not null as is_total
from deaths
left join totals on deaths.record_id = totals.record_id
