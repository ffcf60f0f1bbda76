-- Each survey's mean, or share of each category, by sex and five-year age band up to 80+.
-- Exact ages give finer bands under five. A measurement that can be negative has no use for an SD.
-- Variances are by Taylor linearisation over the sampling units of each stratum, as in R's survey package
-- (Lumley 2004), with each band as a domain of the whole design. A stratum's lone unit is measured from 0.
{% set survey = 'risk, location, year, source, definition' %}
{% set cell = survey ~ ', sex, age_start, age_end, category_key' %}

with people as (
    select * from {{ ref('stg_survey_people') }}
),

strata as (
    select
        {{ survey }},
        stratum,
        count(distinct psu) as units
    from people
    group by {{ survey }}, stratum
),

banded as (
    select
        *,
        case
            when age < 2 and bool_or(age % 1 != 0) over whole_survey
                then if(age < 0.5, [0, 0.5], if(age < 1, [0.5, 1], [1, 2]))
            when age < 5 and bool_or(age % 1 != 0) over whole_survey then [2, 5]
            when age < 1 then [0, 1]
            when age < 5 then [1, 5]
            when age < 80 then [floor(age / 5) * 5, floor(age / 5) * 5 + 5]
            when age >= 80 then [80, 125]
        end as band,
        coalesce(greatest(band[1], floor(min(age) over whole_survey)), 0) as age_start,
        coalesce(if(age >= 80, 125, least(band[2], floor(max(age) over whole_survey) + 1)), 125) as age_end
    from people
    where left_out is null
    window whole_survey as (partition by {{ survey }})
),

named_categories as (
    select
        {{ survey }},
        min(category) as category
    from banded
    where names_category
    group by {{ survey }}, lower(category)
),

answers as (
    select
        banded.* exclude (category, val),
        coalesce(named_categories.category, banded.category) as label,
        lower(coalesce(label, '')) as category_key,
        coalesce(banded.val, cast(lower(banded.category) = category_key as double)) as val
    from banded
    left join named_categories using ({{ survey }})
),

means as (
    select
        {{ cell }},
        min(label) as category,
        min(record_id) as record_id,
        count(*) as sample_size,
        {{ exact_sum('weight') }} as total_weight,
        {{ exact_sum('weight * val') }} / total_weight as mean
    from answers
    group by {{ cell }}
),

unit_totals as (
    select
        {{ cell }},
        stratum,
        {{ exact_sum('weight / total_weight * (val - mean)') }} as influence,
        {{ exact_sum('weight / total_weight * (val - mean) ^ 2') }} as spread
    from answers
    inner join means using ({{ cell }})
    group by {{ cell }}, stratum, psu
),

stratum_variances as (
    select
        {{ cell }},
        {{ exact_sum('spread') }} as spread,
        {{ exact_sum('influence ^ 2') }} as squares,
        if(units = 1, squares, units / (units - 1) * (squares - {{ exact_sum('influence') }} ^ 2 / units)) as variance
    from unit_totals
    inner join strata using ({{ survey }}, stratum)
    group by {{ cell }}, stratum, units
),

variances as (
    select
        {{ cell }},
        {{ exact_sum('spread') }} as spread,
        {{ exact_sum('variance') }} as variance
    from stratum_variances
    group by {{ cell }}
)

select
    means.* exclude (category_key, total_weight, mean),
    if(means.category is null, means.mean, least(means.mean, 1)) as val,
    sqrt(greatest(variances.variance, 0)) as se,
    if(
        means.category is null and min(means.mean) over (partition by risk) >= 0,
        sqrt(variances.spread * means.sample_size / nullif(means.sample_size - 1, 0)),
        null
    ) as sd
from means
inner join variances using ({{ cell }})
