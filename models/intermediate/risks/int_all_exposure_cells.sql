{{ config(materialized='view') }}
-- The study's own exposure, with all that its scenarios start from: whatever needs a relative risk.
select * from {{ ref('int_exposure_cells') }}
union all by name
select * from {{ ref('int_variant_cells') }}
