-- What became of this part's input rows. One that is not here has the reason that inputs.yml gives its table.
{% set no_cause, no_weight = 'its code has no cause', 'no severity split or disability weight' %}
with place_reasons as (
    select
        studied.location,
        studied.year,
        if(places.is_computed, null, 'the places under it are used') as reason
    from {{ ref('stg_place_years') }} as studied
    left join {{ ref('int_place_years') }} as places on studied.place_year_id = places.place_year_id
),

derived as (
    select
        unnest(sums.record_ids) as record_id,
        sums.record_id in (select used.record_id from {{ ref('int_used_records') }} as used) as is_used,
        sums.record_id in (select counted.record_id from {{ ref('int_burden_rows') }} as counted) as is_counted
    from {{ ref('int_derived_burden') }} as sums
    where sums.record_id is not null
),

deaths as (
    select
        deaths.record_id,
        deaths.location,
        deaths.year,
        case
            when matches.code is null then '{{ no_cause }}'
            when deaths.is_total then 'finer rows are used'
            when deaths.record_id not in (select derived.record_id from derived)
                then 'deaths from its cause are supplied'
        end as reason,
        matches.record_id as range_record_id
    from {{ ref('stg_coded_deaths') }} as deaths
    left join {{ ref('stg_code_matches') }} as matches on deaths.code = matches.code
),

prevalence as (
    select
        raw.record_id,
        raw.location,
        raw.year,
        case
            when staged.record_id is null then 'duplicate'
            when staged.metric = 'Percent' then 'other metric'
            when
                not exists (
                    select 1 from {{ ref('stg_sequelae') }} as sequelae
                    where sequelae.cause_id = staged.cause_id and sequelae.part = staged.part
                )
                then '{{ no_weight }}'
            when derived.record_id is null then 'YLDs of its cause are supplied'
            when derived.is_used then null
            when derived.is_counted then 'finer rows are used'
            else 'the Number of the same cell is used'
        end as reason
    from {{ ref('stg_prevalence_rows') }} as raw
    left join {{ ref('stg_prevalence') }} as staged on raw.record_id = staged.record_id
    left join derived on raw.record_id = derived.record_id
),

given as (
    select * from deaths
    union all by name
    select * from prevalence
),

of_places as (
    select
        given.record_id,
        case
            -- These may be why the place is not in the study.
            when given.reason in ('{{ no_cause }}', '{{ no_weight }}') then given.reason
            when given.location not in (select studied.location from place_reasons as studied) then 'other place'
            when place_reasons.year is null then 'other year'
            else coalesce(place_reasons.reason, given.reason)
        end as reason,
        given.range_record_id
    from given
    left join place_reasons on given.location = place_reasons.location and given.year = place_reasons.year
),

sequelae as (
    select * from {{ ref('stg_sequelae') }}
    semi join {{ ref('int_prevalence_ylds') }} using (cause_id, part)
),

life_tables as (
    select years_lost.life_table_sex as sex
    from {{ ref('int_burden_terms') }} as terms
    inner join {{ ref('int_years_lost') }} as years_lost using (sex, age_start, age_end)
    where terms.derived_from = 'life table'
),

used as (
    select range_record_id as record_id from of_places
    where reason is null
    union
    select record_id from {{ ref('stg_severity_splits') }}
    semi join sequelae using (cause, part)
    union
    select record_id from {{ ref('stg_disability_weights') }}
    semi join sequelae using (cause, sequela)
    union
    select record_id from {{ ref('stg_reference_life_table') }}
    semi join life_tables using (sex)
)

select * exclude (range_record_id) from of_places
union all by name
select record_id from used
where record_id is not null
