{{ config(materialized='view') }}

-- The measured people that ensemble weights are fitted to, in subsets by survey, sex and 20 years of age.
-- The study's own weights come first, and the reference definition before others.
with people as (
    select
        people.*,
        models.risk_id,
        {{ departure('people.definition', 'models.reference') }} = '' as is_reference
    from {{ ref('stg_survey_people') }} as people
    inner join {{ ref('stg_exposure_models') }} as models using (risk)
    anti join {{ ref('stg_ensemble_weights') }} as supplied on models.risk_id = supplied.risk_id
    where people.left_out is null and people.category is null
)

select
    risk_id,
    sex,
    dense_rank() over (order by location, year, source, definition, least(floor((age - 5) / 20), 3)) as subset,
    val,
    weight
from people
where
    coalesce(age >= (
        select min(bands.age_start) from {{ ref('int_model_bands') }} as bands
        where bands.risk_id = people.risk_id
    ), true)
qualify is_reference = max(is_reference) over (partition by risk_id)
