{{ config(materialized='view') }}

-- The draws of the PAFs that mechanisms found, or that came with their own. All others are drawn from their intervals.
select
    place_year_id,
    result_id,
    draws
from {{ ref('int_mechanism_results') }}
where kind = 'paf' and draws is not null
union all
select distinct
    matches.place_year_id,
    {{ given_draws_id('given.draws') }} as result_id,
    given.draws
from {{ ref('int_supplied_paf_matches') }} as matches
inner join {{ ref('stg_given_draws') }} as given on matches.record_id = given.record_id
where matches.wins
