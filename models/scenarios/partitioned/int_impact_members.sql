-- The terms that each risk's impact combines, in each cell: its own, or those of the risks under it, of which a parent
-- that has its own stands for its children.
{% set cell = 'place_year_id, variant_id, group_id, cause_id, paf_measure' %}
with terms as (
    select * from {{ ref('int_impact_terms') }}
),

under_parents as (
    select
        terms.* exclude (risk_id),
        terms.risk_id as member_id,
        ancestry.ancestor_id as risk_id,
        ancestry.distance
    from terms
    inner join {{ ref('int_risk_ancestry') }} as ancestry on terms.risk_id = ancestry.risk_id
)

select under_parents.* exclude (distance)
from under_parents
left join terms as parents using ({{ cell }}, risk_id)
qualify count(parents.kept) filter (where under_parents.distance > 0) over (
    partition by {{ cell }}, under_parents.member_id order by under_parents.distance
) = 0
