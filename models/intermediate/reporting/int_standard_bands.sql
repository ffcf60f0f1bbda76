-- The bands of direct standardisation, with their shares of the standard population. Where the study's
-- bands and the standard's differ, both are pooled to the finest bands that they have in common.
with standard as (
    select * from {{ ref('stg_standard_population') }}
),

reported as (
    select * from {{ ref('int_report_ages') }}
),

-- Ages with no risk matter too, where a band of the standard reaches from them into the reported ones.
unreported as (
    select distinct
        people.age_start,
        people.age_end
    from {{ ref('int_population_cells') }} as people
    anti join reported on people.age_start < reported.age_end and people.age_end > reported.age_start
),

both_sets as (
    select
        age_start,
        age_end
    from standard
    union all
    select * from reported
    union all
    select * from unreported
),

pooled as (
    {{ merged_ages('both_sets') }}
)

select
    pooled.age_start,
    pooled.age_end,
    {{ exact_sum('standard.val') }} / (select {{ exact_sum('everyone.val') }} from standard as everyone) as share
from pooled
inner join standard on {{ covers_ages('pooled', 'standard') }}
group by pooled.age_start, pooled.age_end
