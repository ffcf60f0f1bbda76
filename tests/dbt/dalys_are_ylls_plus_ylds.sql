-- In a study whose DALYs are all derived.
select
    place_year_id,
    target_id,
    risk_id,
    cause_id
from {{ ref('int_attributable_totals') }}
where
    measure != 'Deaths'
    and not exists (
        select 1 from {{ ref('int_burden_series') }} as series
        where series.measure != 'Deaths' and not series.in_dalys
    )
group by scenario_id, place_year_id, target_id, risk_id, cause_id
having abs(sum(if(measure = 'DALYs', -1, 1) * number)) > 1e-6 * sum(abs(number))
