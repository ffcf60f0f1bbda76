-- Each cell that lies inside a supplied parent cause's cell, with the nearest such cell.
with cells as (
    select
        * exclude (measure),
        unnest(if(in_dalys, [measure, 'DALYs'], [measure])) as counts_as,
        measure
    from {{ ref('int_supplied_cells') }}
),

parent_causes as (
    select distinct
        ancestry.cause_id,
        ancestry.ancestor_id,
        ancestry.distance
    from {{ ref('int_cause_ancestry') }} as ancestry
    where
        ancestry.distance > 0
        and ancestry.ancestor_id in (select series.cause_id from {{ ref('int_burden_series') }} as series)
),

wholes as (
    select * from cells
    where cause_id in (select parent_causes.ancestor_id from parent_causes)
),

nearest as (
    select
        wholes.record_id as whole_record_id,
        parts.record_id as part_record_id,
        parts.val as part_val,
        wholes.val as whole_val,
        {{ covers('wholes', 'parts') }} as fits,
        wholes.measure = wholes.counts_as as is_supplied_measure
    from cells as parts
    inner join parent_causes on parts.cause_id = parent_causes.cause_id
    inner join wholes
        on
            parts.place_year_id = wholes.place_year_id
            and parent_causes.ancestor_id = wholes.cause_id
            and parts.counts_as = wholes.counts_as
            and {{ overlaps('parts', 'wholes') }}
    qualify
        parent_causes.distance = min(parent_causes.distance) over (partition by parts.record_id, parts.counts_as)
)

select * exclude (is_supplied_measure) from nearest
where is_supplied_measure
