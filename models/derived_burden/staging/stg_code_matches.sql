-- The cause of each code that has deaths. The narrowest range wins, and `rival_record_id` is one that is no wider
-- but has another cause. A study's range comes before a built-in one, unless its cause lies above that one's.
with ancestry as (
    {{ ancestry(ref('stg_causes'), 'cause_id') }}
),

codes as (
    select distinct code from {{ ref('stg_coded_deaths') }}
),

matches as (
    select
        codes.code,
        ranges.* exclude (code),
        ranges.record_id is not null as is_own
    from codes
    inner join {{ ref('stg_cause_codes') }} as ranges on codes.code between ranges.first_code and ranges.last_code
),

narrowest as (
    select
        matches.code,
        matches.is_own,
        arg_min(matches.cause_id, coalesce(matches.record_id, 0)) as cause_id,
        min(matches.record_id) as record_id,
        if(count(distinct matches.cause_id) > 1, max(matches.record_id), null) as rival_record_id
    from matches
    anti join matches as narrower
        on
            matches.code = narrower.code
            and matches.is_own = narrower.is_own
            and matches.first_code <= narrower.first_code
            and matches.last_code >= narrower.last_code
            and (matches.first_code < narrower.first_code or matches.last_code > narrower.last_code)
    group by matches.code, matches.is_own
),

refining as (
    select built_in.code
    from narrowest as built_in
    inner join ancestry on built_in.cause_id = ancestry.cause_id and ancestry.distance > 0
    inner join narrowest as own on built_in.code = own.code and ancestry.ancestor_id = own.cause_id
    where own.is_own and not built_in.is_own
)

select narrowest.* exclude (is_own)
from narrowest
left join refining on narrowest.code = refining.code
qualify row_number() over (partition by narrowest.code order by narrowest.is_own = (refining.code is not null)) = 1
