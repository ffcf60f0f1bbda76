-- Each cell that lies inside a supplied parent cause's cell, with the nearest such cell.
with cells as not materialized (
    select
        *,
        unnest(if(in_dalys, [measure, 'DALYs'], [measure])) as counts_as
    from {{ ref('int_supplied_cells') }}
),

parent_causes as materialized (
    select * from {{ ref('int_cause_ancestry') }}
    where distance > 0 and ancestor_id in (select series.cause_id from {{ ref('int_burden_series') }} as series)
),

bands as (
    select distinct
        sex,
        age_start,
        age_end
    from {{ ref('int_tilings') }}
    where role = 'cell'
),

-- Where to look for each cause and band's parents. It is small, and lets the cells be joined on equal keys.
places_to_look as materialized (
    select
        parent_causes.*,
        parts.*,
        wholes.sex as whole_sex,
        wholes.age_start as whole_start,
        wholes.age_end as whole_end,
        {{ covers('wholes', 'parts') }} as fits
    from bands as parts
    inner join bands as wholes on {{ overlaps('parts', 'wholes') }}
    cross join parent_causes
),

parts as materialized (
    select
        cells.place_year_id,
        cells.counts_as,
        cells.cell_id,
        cells.record_id,
        cells.val,
        places_to_look.* exclude (cause_id, sex, age_start, age_end)
    from cells
    inner join places_to_look using (cause_id, sex, age_start, age_end)
),

wholes as (
    select * from cells
    where cause_id in (select parent_causes.ancestor_id from parent_causes)
),

nearest as (
    select
        wholes.cell_id as whole_cell_id,
        parts.cell_id as part_cell_id,
        parts.record_id as part_record_id,
        parts.val as part_val,
        wholes.val as whole_val,
        parts.fits,
        wholes.measure = wholes.counts_as as is_supplied_measure
    from parts
    inner join wholes
        on
            parts.place_year_id = wholes.place_year_id
            and parts.ancestor_id = wholes.cause_id
            and parts.counts_as = wholes.counts_as
            and parts.whole_sex = wholes.sex
            and parts.whole_start = wholes.age_start
            and parts.whole_end = wholes.age_end
    qualify parts.distance = min(parts.distance) over (partition by parts.cell_id, parts.counts_as)
)

-- Derived DALYs have no cell of their own to take children out of: their YLLs and YLDs do.
select * exclude (is_supplied_measure) from nearest
where is_supplied_measure
