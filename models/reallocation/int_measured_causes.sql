-- The causes whose reallocated PAFs differ by measure, through their burden or what is given for fractures.
with measured_fractures as (
    select pairs.cause_id
    from {{ ref('int_given_pairs') }} as pairs
    inner join {{ ref('stg_causes') }} using (cause_id)
    semi join {{ ref('outcomes') }} using (cause)
    where pairs.scopes != ['all']
)

select parent_id as cause_id from {{ ref('int_sub_causes') }}
union
select cause_id from {{ ref('stg_drink_driving_victims') }}
union
select cause_id from {{ ref('stg_fracture_shares') }}
where measure != 'all'
union
select cause_id from {{ ref('int_fracture_causes') }}
where exists (select 1 from measured_fractures)
