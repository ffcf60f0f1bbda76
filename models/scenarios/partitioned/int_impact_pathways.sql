-- The mediators of each changed term that are under the same parent and changed too, with the terms that they hold.
{% set cell = 'place_year_id, variant_id, group_id, cause_id, paf_measure' %}
with members as (
    select * from {{ ref('int_impact_members') }}
    where is_changed and is_known
),

mediators as (
    select
        {{ cell }},
        risk_id as mediator_id,
        list_sort(list({ 'before_id': before_id, 'after_id': after_id, 'kept': kept, 'kept_id': kept_id })) as terms
    from members
    group by {{ cell }}, risk_id
),

links as (
    select
        mediators.* exclude (mediator_id),
        factors.risk_id as member_id,
        ancestry.ancestor_id as risk_id,
        factors.mediation_id,
        dense_rank() over (order by mediators.terms) as relief_id
    from mediators
    inner join {{ ref('int_mediation_factors') }} as factors using (cause_id, mediator_id)
    inner join {{ ref('int_risk_ancestry') }} as ancestry
        on factors.mediator_id = ancestry.risk_id and ancestry.distance > 0
)

select
    {{ cell }},
    risk_id,
    member_id,
    list_sort(list({ 'mediation_id': mediation_id, 'relief_id': relief_id, 'terms': terms })) as mediators,
    dense_rank() over (order by mediators) as pathway_id
from links
semi join members using ({{ cell }}, risk_id, member_id)
group by {{ cell }}, risk_id, member_id
