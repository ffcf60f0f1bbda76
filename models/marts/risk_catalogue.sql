with relative_risks as (
    select
        risk,
        list_sort(list(distinct cause)) as causes
    from {{ ref('default_relative_risks') }}
    group by risk
),

wholly_due as (
    select
        risk,
        list_sort(list(cause)) as causes
    from {{ ref('pafs_of_one') }}
    group by risk
),

with_tmrel as (
    select risk from {{ ref('tmrels') }}
    union
    select shared.risk from {{ ref('shared_curves') }} as shared
    semi join {{ ref('tmrels') }} as tmrels on shared.curve_risk = tmrels.risk
)

select
    risk,
    risks.parent,
    risks.unit,
    methods.mechanism,
    methods.inputs,
    coalesce(relative_risks.causes, []) as built_in_relative_risks,
    risk in (select with_tmrel.risk from with_tmrel) as has_built_in_tmrel,
    coalesce(wholly_due.causes, []) as pafs_of_one,
    methods.also_built_in,
    methods.page
from {{ ref('risk_methods') }} as methods
inner join {{ ref('risks') }} as risks using (risk)
left join relative_risks using (risk)
left join wholly_due using (risk)
order by risks.sort_order
