-- The sets of ensemble weights that overlap each group whose exposure has a spread, and which wins.
with ensembles as (
    select
        risk_id,
        sex,
        0 as age_start,
        125 as age_end,
        list(family order by family) as families,
        list(val order by family) as weights,
        list(record_id) as record_ids
    from {{ ref('int_ensemble_weights') }}
    group by risk_id, sex
),

spreads as (
    select distinct
        risk_id,
        group_id
    from {{ ref('int_all_exposure_cells') }}
    where sd > 0
),

candidates as (
    select
        spreads.group_id,
        ensembles.*
    from spreads
    inner join {{ ref('int_groups') }} as groups on spreads.group_id = groups.group_id
    inner join ensembles on spreads.risk_id = ensembles.risk_id and {{ overlaps('ensembles', 'groups') }}
)

{{ most_specific('candidates', ['group_id', 'risk_id']) }}
