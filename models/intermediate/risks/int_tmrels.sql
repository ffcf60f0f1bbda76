{{ config(materialized='view') }}
-- Each risk's TMREL in each group: a uniform range, or the `draws` of its curves' minimum.
-- All places and groups share one quantile of a range in a draw.
with tmrels as (
    select
        risk_id,
        group_id,
        lower,
        upper
    from {{ ref('int_tmrel_matches') }}
    where wins
    union all by name
    select
        *,
        list_min(draws) as lower,
        list_max(draws) as upper
    from {{ ref('int_minimum_tmrels') }}
)

select
    tmrels.*,
    risks.harmful,
    concat_ws('|', 'tmrel', risks.risk) as draw_name
from tmrels
inner join {{ ref('stg_risks') }} as risks on tmrels.risk_id = risks.risk_id
