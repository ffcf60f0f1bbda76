-- The covariates that give the Socio-demographic Index. One row per component, place, year (null: all) and band.
-- A value for one sex or some ages is not usable, unless those are the people that the component describes.
with named as (
    select
        covariates.*,
        components.component
    from ({{ covariate_rows() }}) as covariates
    inner join {{ ref('sdi_components') }} as components
        on list_contains(string_split(components.names, '|'), covariates.covariate)
),

needed as (
    select
        record_id,
        component,
        location_id,
        year,
        val,
        case component
            -- Fertility is one figure for a place, whether it is labelled as its women's or as everyone's.
            when 'fertility' then sex != 'Male' and age_start <= 10 and age_end in (25, 125)
            when 'education' then sex = 'Both' and age_start in (0, 15) and age_end = 125
            else sex = 'Both' and age_start = 0 and age_end = 125
        end as is_usable,
        if(is_usable, '', concat_ws('|', sex, age_start, age_end)) as band
    from named
)

{{ one_row_per('needed', ['component', 'location_id', 'year', 'band'], ['val']) }}
