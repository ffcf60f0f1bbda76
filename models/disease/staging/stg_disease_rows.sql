-- Every row of `disease_observations`, with its measure named and its values per person.
-- `measure` is null where it is unknown. `left_out` says why a row is of no use, where that shows in the row alone.
{% set spellings = {
    'prevalence': '5',
    'incidence': '6',
    'susceptible incidence': 'sincidence',
    'remission': 'recovery',
    'excess mortality': 'emr|mtexcess',
    'cause-specific mortality': 'csmr|mtspecific|deaths?|1',
    'all-cause mortality': 'acmr|mtall',
    'with-condition mortality': 'mtwith',
    'relative risk': 'rr|relrisk',
    'standardized mortality ratio': 'smr|mtstandard|standardisedmortalityratio',
} %}
with written as (
    select
        *,
        -- A number keeps its sign and point: -1 is a code for a missing value, and not the id 1.
        if(
            try_cast(measure as double) is null,
            regexp_replace(lower(measure), ' rate$|[^a-z0-9]', '', 'g'),
            regexp_replace(measure, '\.0+$', '')
        ) as spelling,
        if(metric = 'Rate', 100000, 1) as people
    from {{ source('raw', 'disease_observations') }}
    where set_aside is null
),

named as (
    select
        * exclude (measure),
        measure as written_measure,
        case
            {% for measure, others in spellings.items() %}
                when regexp_full_match(spelling, '{{ measure | replace(" ", "") | replace("-", "") }}|{{ others }}')
                    then '{{ measure }}'
            {% endfor %}
        end as named_measure
    from written
)

select
    named.record_id,
    causes.cause_id,
    locations.location_id,
    named.year,
    {{ band_or_all('named') }},
    if(named.cause = 'All causes' and named_measure = 'cause-specific mortality', 'all-cause mortality', named_measure)
        as measure,
    named.written_measure,
    named.metric,
    named.val / people as val,
    named.se / people as se,
    named.lower / people as lower,
    named.upper / people as upper,
    named.sample_size,
    named.source as named_source,
    -- Not the file's path: one download can come in several files.
    coalesce(named.source, files.source) as source,
    coalesce(named.outlier, false) as is_outlier,
    list_sort(list_filter(map_entries(named.covariates), lambda entry: entry['value'] != 0)) as departures,
    case
        when regexp_full_match(spelling, '[234]|(daly|yll|yld).*') then 'other measure'
        when named.cause = 'All causes' and named_measure not in ('cause-specific mortality', 'all-cause mortality')
            then 'only the deaths of all causes are read'
        when
            named.metric != 'Rate' and bool_or(named.metric = 'Rate') over (
                partition by
                    named.cause, named_measure, named.location, named.year, named.sex, named.age_start, named.age_end
            )
            then 'the Rate of the same cell is used'
    end as left_out
from named
inner join {{ ref('stg_causes') }} as causes on named.cause = causes.cause
inner join {{ ref('stg_locations') }} as locations on named.location = locations.location
inner join {{ source('raw', 'sources') }} as files on named.record_id // {{ rows_per_source() }} = files.source_id
