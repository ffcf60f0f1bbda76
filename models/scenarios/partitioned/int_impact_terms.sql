-- Each pair that a variant acts on, with its PAF before and after, and the share of the excess risk that is kept:
-- by the rule `remove`, and (`kept_id`) by a mechanism that gives that in place of a PAF.
-- Where nothing changes it needs neither PAF. Where exposure changes and either is missing, so is the impact:
-- a supplied PAF, or a PAF of 1, says nothing of any other exposure.
{% set cell = 'place_year_id, variant_id, group_id, cause_id, paf_measure' %}
with pairs as (
    select
        variants.place_year_id,
        pairs.*,
        own.paf_id as before_id
    from {{ ref('int_variants') }} as variants
    inner join {{ ref('int_variant_pairs') }} as pairs on variants.variant_id = pairs.variant_id
    inner join {{ ref('int_own_pafs') }} as own
        on
            variants.place_year_id = own.place_year_id
            and pairs.group_id = own.group_id
            and pairs.cause_id = own.cause_id
            and pairs.paf_measure = own.paf_measure
            and pairs.paf_risk_id = own.risk_id
),

-- Whose exposure changes in each group: the risks that read what is named, and the parents that stand for them.
exposed_anew as (
    select distinct
        changes.place_year_id,
        changes.variant_id,
        changes.group_id,
        ancestry.ancestor_id as risk_id
    from {{ ref('int_variant_changes') }} as changes
    inner join {{ ref('int_variant_risks') }} as risks
        on changes.variant_id = risks.variant_id and changes.risk_id = risks.named_id
    inner join {{ ref('int_risk_ancestry') }} as ancestry on risks.risk_id = ancestry.risk_id
    where changes.has_new_exposure
),

found_again as (
    select distinct
        {{ cell }},
        curve_risk_id as paf_risk_id,
        'generic' as source,
        false as is_share_kept,
        paf_id
    from {{ ref('int_variant_curves') }}
    where is_known
    union all
    select
        {{ cell }},
        cells.risk_id as paf_risk_id,
        'mechanism' as source,
        cells.is_share_kept,
        numbered.paf_id
    from {{ ref('int_variant_pafs') }} as cells
    inner join {{ ref('int_variant_mechanism_pafs') }} as numbered using (place_year_id, variant_id, result_id)
),

terms as (
    select
        pairs.*,
        coalesce(changes.kept, 1) as kept,
        -- A mechanism can carry a change from one group to another, as from drivers to their victims.
        pairs.is_exposed_anew and (
            exposed_anew.risk_id is not null or (pairs.source = 'mechanism' and found_again.paf_id is not null)
        ) as is_new,
        is_new and coalesce(changes.kept, 1) > 0 as needs_paf,
        if(needs_paf and found_again.is_share_kept is not true, found_again.paf_id, pairs.before_id) as after_id,
        if(needs_paf and found_again.is_share_kept, found_again.paf_id, null) as kept_id
    from pairs
    left join {{ ref('int_variant_changes') }} as changes using (place_year_id, variant_id, group_id, risk_id)
    left join exposed_anew using (place_year_id, variant_id, group_id, risk_id)
    left join found_again using ({{ cell }}, paf_risk_id, source)
)

select
    {{ cell }},
    risk_id,
    is_new or kept < 1 as is_changed,
    not is_changed or (before_id is not null and after_id is not null) as is_known,
    before_id,
    after_id,
    kept,
    kept_id
from terms
