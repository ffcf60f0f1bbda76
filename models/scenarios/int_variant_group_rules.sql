-- Each group's rules for each risk, in order, and the share of its excess risk that they keep.
select
    rules.place_year_id,
    rules.variant_id,
    groups.group_id,
    rules.risk_id,
    coalesce(list(
        { 'action': rules.action, 'amount': rules.amount, 'category': rules.category, 'destination': rules.destination }
        order by rules.position
    ) filter (where rules.action != 'remove'), []) as rules,
    list_product(list(if(rules.action = 'remove', 1 - rules.amount, 1) order by rules.position)) as kept
from {{ ref('int_variant_rules') }} as rules
inner join {{ ref('int_groups') }} as groups on {{ covers('rules', 'groups') }}
group by rules.place_year_id, rules.variant_id, groups.group_id, rules.risk_id
