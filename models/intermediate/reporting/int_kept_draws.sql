{{ config(tags=['marts']) }}
-- The draws that are kept for analysts: of numbers, and of age-standardised rates per 100,000.
select
    place_year_id,
    target_id,
    {{ split_risk_id('risk_id') }},
    cause_id,
    cast(measure as enum('Deaths', 'YLLs', 'YLDs', 'DALYs')) as measure,
    cast(draws as float[]) as draws
from {{ ref('int_estimates') }}
where draws is not null
