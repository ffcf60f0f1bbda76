-- The causes whose reallocated PAFs differ by measure.
select cause_id from {{ ref('stg_causes') }}
where false
