-- The covariates that the drivers or the stove forecast name. One row per covariate, place, year (null: all) and band.
with drivers as (
    select
        covariate,
        bool_or(form != 'linear') as is_logged
    from {{ ref('stg_mortality_drivers') }}
    where covariate != 'year'
    group by covariate
),

stove_terms as (
    select * from {{ ref('stove_terms') }}
    where (select settings.stove_forecast from {{ source('raw', 'projection_settings') }} as settings)
),

needed as (
    select
        given.*,
        case
            when drivers.is_logged and given.val <= 0 then 'a driver takes the logarithm of a value that is not above 0'
            when
                given.val not between stove_terms.least and stove_terms.most
                or max(given.val) over (partition by stove_terms.covariate) between 1e-9 and 1 and stove_terms.most > 1
                then concat(stove_terms.covariate, ' is not in ', stove_terms.unit)
        end as flaw
    from ({{ covariate_rows() }}) as given
    left join drivers on given.covariate = drivers.covariate
    left join stove_terms on given.covariate = stove_terms.covariate
    where coalesce(drivers.covariate, stove_terms.covariate) is not null
)

{{ one_row_per('needed', ['covariate', 'location_id', 'year', 'sex', 'age_start', 'age_end'], ['val']) }}
