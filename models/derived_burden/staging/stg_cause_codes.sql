-- Each range of ICD-10 codes, without dots, so that its codes sort from `first_code` to `last_code`.
-- A study's range takes in the subdivisions of its last code. GBD's lists name every code that they end at:
-- "J00-J02, J02.8-J03" leaves out J02.0. An X that fills a fourth place is dropped.
with own as (
    select
        record_id,
        cause,
        trim(unnest(string_split_regex(code, '[,;]'))) as code
    from {{ source('raw', 'cause_codes') }}
    where set_aside is null
),

listed as (
    select * from own
    where code != ''
    union all by name
    select
        cause,
        code
    from {{ ref('default_cause_codes') }}
    anti join own using (cause)
),

parsed as (
    select
        *,
        regexp_extract(
            regexp_replace(regexp_replace(upper(code), '[.\s†*]', '', 'g'), '([A-Z]\d\d)X+\b', '\1', 'g'),
            '^([A-Z]\d\d[\dA-Z]{0,4})(?:[\p{Pd}−]([A-Z]\d\d[\dA-Z]{0,4}))?$',
            ['first_code', 'last_code']
        ) as ends
    from listed
)

select
    parsed.record_id,
    causes.cause_id,
    parsed.code,
    -- A range with all of a category's subdivisions, such as I63.0-I63.9, holds the undivided I63 too.
    if(
        parsed.ends.first_code like '___0' and parsed.ends.last_code >= left(parsed.ends.first_code, 3) || '9',
        left(parsed.ends.first_code, 3),
        nullif(parsed.ends.first_code, '')
    ) as first_code,
    coalesce(nullif(parsed.ends.last_code, ''), first_code) || if(parsed.record_id is null, '', '~') as last_code
from parsed
inner join {{ ref('stg_causes') }} as causes using (cause)
