{{ config(materialized='view') }}
-- Each risk's TMREL in each group. All places and groups share one quantile of it in a draw.
select
    matches.risk_id,
    matches.group_id,
    matches.lower,
    matches.upper,
    risks.harmful,
    concat_ws('|', 'tmrel', risks.risk) as draw_name
from {{ ref('int_tmrel_matches') }} as matches
inner join {{ ref('stg_risks') }} as risks on matches.risk_id = risks.risk_id
where matches.wins
