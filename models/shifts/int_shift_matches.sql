-- The study's shifts that overlap each group in which their mediator has curves, and which of them wins.
with bands as (
    select
        risk_id,
        mediator_id,
        sex,
        age_start,
        age_end,
        list(record_id) as record_ids
    from {{ ref('stg_shifts') }}
    where record_id is not null
    group by risk_id, mediator_id, sex, age_start, age_end
),

candidates as (
    select
        groups.group_id,
        bands.*
    from bands
    inner join {{ ref('int_groups') }} as groups on {{ overlaps('bands', 'groups') }}
    semi join {{ ref('int_function_matches') }} as curves
        on bands.mediator_id = curves.risk_id and groups.group_id = curves.group_id and curves.wins
)

{{ most_specific('candidates', ['group_id', 'risk_id', 'mediator_id']) }}
