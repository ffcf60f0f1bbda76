-- Each risk's impact in each variant and cell, and the row of draws that holds it (null: missing).
-- Impacts that combine the same terms share a row. A projected variant needs only that of all risks together.
{% set cell = 'place_year_id, variant_id, group_id, cause_id, paf_measure' %}
with impacts as (
    select
        {{ cell }},
        risk_id,
        variants.scenario_id,
        variants.is_reported,
        variants.coverage,
        bool_or(not members.is_known) as lacks_exposure,
        list_sort(list({
            'before_id': members.before_id,
            'after_id': members.after_id,
            'kept': members.kept,
            'kept_id': members.kept_id,
            'pathway_id': pathways.pathway_id
        }) filter (where members.is_known and members.is_changed)) as terms
    from {{ ref('int_impact_members') }} as members
    inner join {{ ref('int_variants') }} as variants using (place_year_id, variant_id)
    left join {{ ref('int_impact_pathways') }} as pathways using ({{ cell }}, risk_id, member_id)
    where variants.is_reported or risk_id = {{ root_id('stg_risks', 'risk_id') }}
    group by {{ cell }}, risk_id, variants.scenario_id, variants.is_reported, variants.coverage
)

select
    *,
    if(terms is null and lacks_exposure, null, {{ paf_ids('impact') }} + dense_rank() over (order by terms, coverage))
        as paf_id
from impacts
