{{ config(materialized='view') }}

-- Exposure as it was supplied, and as it was modelled from observations. A risk has one or the other.
select
    *,
    false as is_modelled
from {{ ref('int_supplied_exposure') }}
union all by name
select
    * exclude (draws, sd_draws),
    true as is_modelled
from {{ ref('int_modelled_exposure') }}
