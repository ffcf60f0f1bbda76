{{ config(materialized='view') }}
-- The rows that hold prevalence. A GBD download has other measures beside it, and may give its id, 5.
-- One that says more, such as "Two-week prevalence", may be of a period, and so needs its `recall_days`.
select * exclude (measure, set_aside)
from {{ source('raw', 'prevalence') }}
where
    set_aside is null
    and (
        measure is null
        or regexp_full_match(lower(measure), '((point|current)[ _-])?prevalen[a-z]*([ _](rate|cases))?|5(\.0)?')
        or (contains(lower(measure), 'prevalen') and recall_days is not null)
    )
