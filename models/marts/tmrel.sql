select
    risks.risk,
    groups.sex,
    groups.age,
    coalesce(list_avg(tmrels.draws), (tmrels.lower + tmrels.upper) / 2) as val,
    coalesce(list_aggregate(tmrels.draws, 'quantile_cont', 0.025), tmrels.lower) as lower,
    coalesce(list_aggregate(tmrels.draws, 'quantile_cont', 0.975), tmrels.upper) as upper,
    risks.unit,
    tmrels.harmful,
    case
        when tmrels.draws is not null then 'minimum'
        when matches.record_id is not null then 'supplied'
        else 'built in'
    end as origin,
    matches.record_id,
    {{ is_simulated() }}
from {{ ref('int_tmrels') }} as tmrels
left join {{ ref('int_tmrel_matches') }} as matches
    on tmrels.risk_id = matches.risk_id and tmrels.group_id = matches.group_id and matches.wins
inner join {{ ref('stg_risks') }} as risks on tmrels.risk_id = risks.risk_id
inner join {{ ref('int_groups') }} as groups on tmrels.group_id = groups.group_id
order by risks.risk_id, tmrels.group_id
