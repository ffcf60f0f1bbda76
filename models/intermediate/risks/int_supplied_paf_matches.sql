-- The supplied PAFs that overlap each cell, and which of them wins.
with causes as (
    select cause_id from {{ ref('int_pairs') }}
    where kind = 'supplied'
),

cells as (
    {{ paf_cells('causes') }}
),

-- A row for every place is repeated for each, so that rows can be joined to cells by place.
pafs as (
    select
        pafs.* exclude (location_id),
        places.place_year_id,
        pafs.location_id is null as is_any_place,
        pafs.year is null as is_any_year,
        concat_ws('|', 'paf', risks.risk, causes.cause, if(pafs.location_id is null, null, places.location))
            as draw_name
    from {{ ref('stg_pafs') }} as pafs
    inner join {{ ref('int_place_years') }} as places
        on coalesce(pafs.location_id = places.location_id, true) and coalesce(pafs.year = places.year, true)
    inner join {{ ref('stg_risks') }} as risks on pafs.risk_id = risks.risk_id
    inner join {{ ref('stg_causes') }} as causes on pafs.cause_id = causes.cause_id
),

candidates as (
    select
        cells.*,
        pafs.* exclude (place_year_id, cause_id, year, measure, rival_record_id),
        scopes.measure_rank
    from cells
    inner join {{ ref('int_groups') }} as groups on cells.group_id = groups.group_id
    inner join {{ ref('int_pair_sources') }} as pairs on cells.cause_id = pairs.cause_id and pairs.kind = 'supplied'
    inner join pafs
        on
            cells.place_year_id = pafs.place_year_id
            and pairs.risk_id = pafs.risk_id
            and pairs.given_cause_id = pafs.cause_id
            and {{ overlaps('pafs', 'groups') }}
    inner join {{ ref('int_measure_scopes') }} as scopes
        on pafs.measure = scopes.scope and cells.paf_measure = scopes.measure
    qualify pairs.distance = min(pairs.distance) over (
        partition by cells.place_year_id, cells.group_id, cells.cause_id, cells.paf_measure, pairs.risk_id
    )
)

{{ most_specific(
    'candidates',
    ['place_year_id', 'group_id', 'cause_id', 'paf_measure', 'risk_id'],
    ['is_any_place', 'is_any_year', 'measure_rank']
) }}
