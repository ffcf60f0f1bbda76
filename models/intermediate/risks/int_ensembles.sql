{{ config(materialized='view') }}
-- Each risk's ensemble weights in each group. A group without a row has a lognormal spread.
select
    risk_id,
    group_id,
    families,
    weights
from {{ ref('int_ensemble_matches') }}
where wins
