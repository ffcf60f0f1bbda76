{{ config(materialized='view') }}
-- The causes whose rows each pair may take, the nearest first. Where the study's rows for a cause leave out some sexes,
-- ages or measures, its rows of the same kind for a cause above still hold.
select
    pairs.risk_id,
    pairs.cause_id,
    given.cause_id as given_cause_id,
    given.kind,
    given.scopes,
    ancestry.distance
from {{ ref('int_pairs') }} as pairs
inner join {{ ref('int_cause_ancestry') }} as ancestry on pairs.given_cause_id = ancestry.cause_id
inner join {{ ref('int_given_pairs') }} as given
    on pairs.risk_id = given.risk_id and ancestry.ancestor_id = given.cause_id and pairs.kind = given.kind
where ancestry.distance = 0 or given.record_id is not null
