{{ config(tags=['marts']) }}
-- Every summary exposure value, stored by ids. The marts are views of this.
select * replace (cast(draws as float[]) as draws) from {{ ref('int_sev_estimates') }}
