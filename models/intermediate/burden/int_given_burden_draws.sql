{{ config(materialized='view') }}
-- The draws of the cells whose row has its own. They are yet to be scaled to the cell's count.
-- What other rows leave of a row has their draws too, if all have any, with the count that each `takes`.
{% set cell = 'place_year_id, cause_id, measure, sex, age_start, age_end' %}
with given as (
    select * from {{ ref('stg_given_draws') }}
    where input_table = 'burden'
),

cells as (
    select * from {{ ref('int_disjoint_cells') }}
    semi join given using (record_id)
),

taken as (
    select
        cells.cell_id,
        parts.part_record_id as record_id,
        parts.part_val as takes
    from cells
    inner join {{ ref('int_cause_overlaps') }} as parts on cells.cell_id = parts.whole_cell_id
    union all
    select
        cells.cell_id,
        terms.record_id,
        terms.val as takes
    from cells
    inner join {{ ref('int_burden_terms') }} as terms using ({{ cell }})
    where terms.sign = -1
),

terms as (
    select
        cell_id,
        record_id,
        cast(null as double) as takes
    from cells
    union all
    select * from taken
    where takes > 0
    qualify bool_and(record_id in (select given.record_id from given) is true) over (partition by cell_id)
)

select
    cells.place_year_id,
    groups.group_id,
    cells.cause_id,
    cells.measure,
    terms.takes,
    given.draws
from terms
inner join cells on terms.cell_id = cells.cell_id
inner join {{ ref('int_groups') }} as groups using (sex, age_start, age_end)
inner join given on terms.record_id = given.record_id
