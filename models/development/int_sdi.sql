{{ config(materialized='view') }}
-- The Socio-demographic Index, from 0 to 1. One row per place and year (null: all).
select
    location_id,
    year,
    sdi,
    record_ids
from {{ ref('int_sdi_indices') }}
