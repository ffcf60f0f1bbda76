-- PAF = 1 - 1 / mean RR, with mean RR = 1 + the sum of share x (RR - 1) over the groups of people.
-- People in no listed category have RR 1, so they add nothing and shares are never scaled up.
with terms as (
    select * from {{ ref('int_risk_terms') }}
    where excess_id is null
),

risks as (
    select * from {{ ref('int_relative_risk_draws') }}
),

shares as (
    select * from {{ ref('int_exposure_draws') }}
)

select
    terms.paf_id,
    {{ each_draw('1 - 1 / risks.{draw}') }}
from risks
inner join terms on risks.term_id = terms.term_id
where terms.is_mean
union all
select
    terms.paf_id,
    {{ each_draw('1 - 1 / (1 + sum(shares.{draw} * (risks.{draw} - 1)))') }}
from risks
inner join terms on risks.term_id = terms.term_id
inner join shares on terms.exposure_id = shares.exposure_id
where not terms.is_mean
group by terms.paf_id
