-- How each risk's change is divided in each group, cause and measure, where that is not by its PAF (appendix,
-- section 3). A parent takes the rule of the risks under it, and the least sure one if they differ.
-- The `individual` risks are those that the PAF of all risks combines, and a shared curve's parts in its place.
with pairs as (
    select
        pairs.*,
        outcomes.measure
    from {{ ref('int_pair_groups') }} as pairs
    inner join {{ ref('int_outcome_groups') }} as outcomes using (group_id, cause_id, paf_measure)
    where exists (select 1 from {{ ref('int_year_pairs') }})
),

rules as (
    select
        risks.risk_id,
        ancestry.cause_id,
        rules.driver,
        rules.needs_paf_of_one
    from {{ ref('decomposition_rules') }} as rules
    inner join {{ ref('stg_risks') }} as risks using (risk)
    inner join {{ ref('stg_causes') }} as causes using (cause)
    inner join {{ ref('int_cause_ancestry') }} as ancestry on causes.cause_id = ancestry.ancestor_id
),

under_parents as (
    select
        pairs.*,
        ancestry.ancestor_id,
        ancestry.distance,
        rules.driver,
        rules.needs_paf_of_one
    from pairs
    inner join {{ ref('int_risk_ancestry') }} as ancestry on pairs.risk_id = ancestry.risk_id
    left join rules on pairs.risk_id = rules.risk_id and pairs.cause_id = rules.cause_id and pairs.role = 'supplied'
),

by_risk as (
    select
        group_id,
        cause_id,
        measure,
        ancestor_id as risk_id,
        arg_min(driver, list_position(['unknown', 'sev', 'exposure', 'rate'], driver)) as driver,
        coalesce(bool_and(needs_paf_of_one), true) as needs_paf_of_one,
        list_sort(list(under_parents.risk_id) filter (where under_parents.driver = 'sev')) as sev_risk_ids,
        bool_or(distance = 0) and not (
            bool_or(distance > 0)
            and ancestor_id in (select shared.curve_risk_id from {{ ref('stg_shared_curves') }} as shared)
        ) as stands_for_those_under
    from under_parents
    group by group_id, cause_id, measure, ancestor_id
),

inside_another as (
    select distinct
        by_risk.group_id,
        by_risk.cause_id,
        by_risk.measure,
        ancestry.risk_id
    from by_risk
    inner join {{ ref('int_risk_ancestry') }} as ancestry on by_risk.risk_id = ancestry.ancestor_id
    where by_risk.stands_for_those_under and ancestry.distance > 0
)

select
    by_risk.* exclude (stands_for_those_under),
    inside_another.risk_id is not null as is_inside_another,
    by_risk.stands_for_those_under and not is_inside_another as is_individual
from by_risk
left join inside_another using (group_id, cause_id, measure, risk_id)
