-- The draws of every PAF that a risk has in its own right, whatever its source.
select * from {{ ref('int_single_paf_draws') }}
union all
select * from {{ ref('int_shared_paf_draws') }}
union all
select * from {{ ref('int_supplied_paf_draws') }}
