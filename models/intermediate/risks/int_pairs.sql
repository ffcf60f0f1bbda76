-- The pair that holds for each risk and each cause with burden. A pair given for a parent cause holds
-- for the causes under it, unless a nearer one is given. The study's own come before any that is built in.
select
    given.risk_id,
    ancestry.cause_id,
    given.cause_id as given_cause_id,
    given.kind,
    given.scopes,
    given.record_id
from {{ ref('int_given_pairs') }} as given
inner join {{ ref('int_cause_ancestry') }} as ancestry on given.cause_id = ancestry.ancestor_id
where ancestry.cause_id in (select cells.cause_id from {{ ref('int_disjoint_cells') }} as cells)
qualify rank() over (
    partition by given.risk_id, ancestry.cause_id order by given.record_id is null, ancestry.distance
) = 1
