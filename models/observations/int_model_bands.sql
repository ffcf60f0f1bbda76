-- The sexes and age bands that each risk is modelled in. They are the burden's, and five-year bands where it has none.
--   * They start where the observations do, and go on to the oldest ages if those reach 55.
--   * What no observation tells apart stays together: the sexes, or all the ages of a single band.
--   * So do the sexes if the burden does not tell them apart.
with observed as (
    select
        observations.risk_id,
        coalesce(models.age_start, min(observations.age_start)) as first_age,
        coalesce(models.age_end, max(observations.age_end)) as last_age,
        models.age_end is null and last_age >= 55 as goes_on,
        count(distinct [observations.age_start, observations.age_end]) = 1 as is_one_band,
        case
            when count(distinct observations.sex) = 1 then [min(observations.sex)]
            when (select bool_and(groups.sex = 'Both') from {{ ref('int_groups') }} as groups) then ['Both']
            else ['Male', 'Female']
        end as sexes
    from {{ ref('int_observations') }} as observations
    inner join {{ ref('stg_exposure_models') }} as models using (risk_id)
    where observations.left_out is null
    group by observations.risk_id, models.age_start, models.age_end
),

burden_bands as (
    {{ merged_ages(ref('int_groups')) }}
),

standard_edges as (
    select cast(unnest([0, 1, 125] || range(5, 100, 5)) as double) as edge
),

edges as (
    select edge from standard_edges
    where
        not exists (
            select 1 from burden_bands
            where burden_bands.age_start < standard_edges.edge and standard_edges.edge < burden_bands.age_end
        )
    union
    select unnest([age_start, age_end]) as edge from burden_bands
),

bands as (
    select
        edge as age_start,
        lead(edge) over (order by edge) as age_end
    from edges
),

-- A band that reaches five years or more past the observations is mostly about other people.
fitting as (
    select
        observed.*,
        bands.*,
        observed.is_one_band and bands.age_start < observed.last_age as is_merged
    from observed
    inner join bands on observed.first_age < bands.age_end and observed.first_age - 5 < bands.age_start
    where observed.goes_on or (bands.age_start < observed.last_age and bands.age_end < observed.last_age + 5)
),

merged as (
    select
        risk_id,
        sexes,
        min(age_start) as age_start,
        max(age_end) as age_end
    from fitting
    group by risk_id, sexes, if(is_merged, -1, fitting.age_start)
)

select
    risk_id,
    unnest(sexes) as sex,
    age_start,
    age_end
from merged
